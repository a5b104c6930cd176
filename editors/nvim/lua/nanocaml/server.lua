--- Finding the server, starting it, and asking it things.
local config = require('nanocaml.config')

local M = {}

M.INSTALL_ADVICE = "Run `cargo xtask install` in NanoCaml's folder, or set the option `server`."

local CONTENT_MODIFIED = vim.lsp.protocol.ErrorCodes.ContentModified

--- The option, else the binary that came with the plugin, else one that is installed.
---@return string? path
---@return string? problem
function M.find()
  if config.options.server then
    local path = vim.fn.exepath(vim.fs.normalize(config.options.server))
    if path == '' then
      return nil, ('The option `server` is `%s`, which is not a program.'):format(config.options.server)
    end
    return path
  end
  local plugin = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h')
  local cargo = vim.env.CARGO_HOME or vim.fs.normalize('~/.cargo')
  for _, candidate in ipairs({ plugin .. '/bin/nanocaml', 'nanocaml', cargo .. '/bin/nanocaml' }) do
    if vim.fn.executable(candidate) == 1 then
      return vim.fn.exepath(candidate)
    end
  end
  return nil, 'The `nanocaml` server is not installed. ' .. M.INSTALL_ADVICE
end

--- Lets a buffer use the server, if there is one. All buffers share it: there are no projects.
---@param bufnr integer
---@param start fun(root?: string)
function M.admit(bufnr, start)
  local path, problem = M.find()
  if not path then
    -- An error during `FileType` would abort the file's other autocommands.
    vim.schedule(function()
      vim.notify('NanoCaml: ' .. problem, vim.log.levels.ERROR)
    end)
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

--- Neovim asks for hovers and lenses on its own too, so their answers are amended on the way in.
---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
function M.spawn(dispatchers)
  local amendments = {
    ['textDocument/hover'] = require('nanocaml.hover').shorten_links,
    ['textDocument/codeLens'] = require('nanocaml.results').mark_lenses,
  }
  local rpc = vim.lsp.rpc.start({ assert(M.find()), 'lsp' }, dispatchers)
  local request = rpc.request
  rpc.request = function(method, params, callback, ...)
    return request(method, params, function(failure, answer, ...)
      if amendments[method] and type(answer) == 'table' then
        amendments[method](answer, params)
      end
      callback(failure, answer, ...)
    end, ...)
  end
  return rpc
end

---@param code integer
---@param signal integer
function M.report_exit(code, signal)
  local sigterm = 15
  if code ~= 0 or (signal ~= 0 and signal ~= sigterm) then
    vim.schedule(function()
      vim.notify('NanoCaml: The server stopped. `:NanoCaml restart` starts it again.', vim.log.levels.ERROR)
    end)
  end
end

function M.restart()
  for _, client in ipairs(vim.lsp.get_clients({ name = 'nanocaml' })) do
    client:stop(true)
    vim.wait(2000, function()
      return vim.lsp.get_client_by_id(client.id) == nil
    end)
  end
  for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[bufnr].filetype == 'nanocaml' and vim.bo[bufnr].buftype == '' then
      M.admit(bufnr, function()
        vim.lsp.start(vim.lsp.config.nanocaml, { bufnr = bufnr })
      end)
    end
  end
end

---@param bufnr? integer Any buffer, if omitted.
---@return vim.lsp.Client?
function M.client(bufnr)
  return vim.lsp.get_clients({ name = 'nanocaml', bufnr = bufnr })[1]
end

function M.send_settings()
  local client = M.client()
  if client then
    client.settings.nanocaml = config.options.settings
    client:notify('workspace/didChangeConfiguration', { settings = client.settings })
  end
end

--- Asks about a buffer. An answer that an edit has overtaken is dropped.
---@param bufnr integer
---@param method string
---@param params table Without `textDocument`.
---@param on_answer fun(answer: any, context: lsp.HandlerContext)
function M.request(bufnr, method, params, on_answer)
  local client = M.client(bufnr)
  if not client then
    return
  end
  local version = vim.lsp.util.buf_versions[bufnr]
  params = vim.tbl_extend('error', params, { textDocument = { uri = vim.uri_from_bufnr(bufnr) } })
  client:request(method, params, function(failure, answer, context)
    if not M.is_current(bufnr, version) or (failure and failure.code == CONTENT_MODIFIED) then
      return
    elseif failure then
      vim.notify('NanoCaml: ' .. failure.message, vim.log.levels.WARN)
    else
      on_answer(answer, context)
    end
  end, bufnr)
end

---@param bufnr integer
---@param version integer
function M.is_current(bufnr, version)
  return M.client(bufnr) ~= nil and vim.lsp.util.buf_versions[bufnr] == version
end

return M
