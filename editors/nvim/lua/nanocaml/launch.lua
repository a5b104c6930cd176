--- Starting the server: for which buffers, and what the user is told when it fails.
local amendments = require('nanocaml.amendments')
local binary = require('nanocaml.binary')
local server = require('nanocaml.server')

local M = {}

local SIGTERM = 15

--- Why a binary did not start, by its path. It is not tried again until a restart.
---@type table<string, string>
local failures = {}

--- What the user has been told, so that the next file does not say it again.
---@type table<string, true>
local reported = {}

---@param problem string
function M.report_once(problem)
  if reported[problem] then
    return
  end
  reported[problem] = true
  -- An error during `FileType` would abort the file's other autocommands.
  vim.schedule(function()
    vim.notify('NanoCaml: ' .. problem, vim.log.levels.ERROR)
  end)
end

--- Whether a buffer shows a file as it is elsewhere or once was, as `fugitive://…` and previews do.
---@param bufnr integer
---@return boolean
function M.is_copy(bufnr)
  return vim.bo[bufnr].buftype ~= '' or vim.api.nvim_buf_get_name(bufnr):find('^%a[%w+.-]+://') ~= nil
end

--- Lets a buffer use the server, if there is one. All buffers share it: there are no projects.
---@param bufnr integer
---@param start fun(root?: string)
function M.admit(bufnr, start)
  if M.is_copy(bufnr) then
    return
  end
  local path, problem = binary.find()
  if not path or failures[path] then
    M.report_once(problem or failures[path])
    return
  end
  -- Neovim finds a diagnostic's buffer by its name.
  local number = 0
  while vim.api.nvim_buf_get_name(bufnr) == '' do
    number = number + 1
    local name = ('untitled-%d.ncaml'):format(number)
    if vim.fn.bufexists(name) == 0 and not vim.uv.fs_stat(name) then
      vim.api.nvim_buf_set_name(bufnr, name)
    end
  end
  start(nil)
end

---@param path string
---@param connection nanocaml.Connection
---@param code integer
---@param signal integer
local function report_exit(path, connection, code, signal)
  local was_stopped = signal == SIGTERM
  if not connection.has_answered and not was_stopped then
    failures[path] = binary.explain_exit(path, { code = code, signal = signal, stderr = connection.stderr })
    M.report_once(failures[path])
  elseif code ~= 0 or (signal ~= 0 and not was_stopped) then
    vim.lsp.log.error('nanocaml exited', { code = code, signal = signal })
    vim.schedule(function()
      vim.notify('NanoCaml: The server stopped. `:NanoCaml restart` starts it again.', vim.log.levels.ERROR)
    end)
  end
end

---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
function M.spawn(dispatchers)
  local path = assert(binary.find())
  local has_started, connection
  local function on_exit(code, signal)
    -- Told of a failure, Neovim would put a message of its own in place of ours.
    dispatchers.on_exit(0, 0)
    report_exit(path, connection, code, signal)
  end
  local listeners = vim.tbl_extend('force', dispatchers, { on_exit = on_exit })
  has_started, connection = pcall(require('nanocaml.connection').open, { path, 'lsp' }, listeners)
  if not has_started then
    failures[path] = binary.explain_spawn(path, tostring(connection))
    -- Neovim shows the error.
    reported[failures[path]] = true
    error('NanoCaml: ' .. failures[path], 0)
  end
  server.connection = connection
  return {
    request = function(method, params, on_answer, on_reply)
      local amended = amendments.around(method, params, on_answer)
      return connection:request(method, params, { on_answer = amended, on_reply = on_reply })
    end,
    notify = function(method, params)
      return connection:send({ method = method, params = params })
    end,
    is_closing = function()
      return connection:is_closing()
    end,
    terminate = function()
      connection:terminate()
    end,
  }
end

function M.restart()
  failures = {}
  reported = {}
  for _, client in ipairs(vim.lsp.get_clients({ name = 'nanocaml' })) do
    client:stop(true)
    vim.wait(2000, function()
      return vim.lsp.get_client_by_id(client.id) == nil
    end)
  end
  for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[bufnr].filetype == 'nanocaml' then
      M.admit(bufnr, function()
        vim.lsp.start(vim.lsp.config.nanocaml, { bufnr = bufnr })
      end)
    end
  end
  require('nanocaml.ml_files').review()
end

return M
