--- Finds the OCaml servers that the user has set up beside us.
local M = {}

--- Servers for many languages, such as spell checkers, also name the file type `ocaml`, and do not count.
---@param name string
---@param command? string[]|function
---@return boolean
local function is_for_ocaml(name, command)
  local words = name .. ' ' .. (type(command) == 'table' and table.concat(command, ' ') or '')
  return name:find('^ocaml') ~= nil or words:find('ocaml%-?lsp') ~= nil
end

--- Distributions of Neovim enable servers that are not installed.
---@param name string
---@param config? { cmd?: string[]|function }
---@return boolean
local function would_start(name, config)
  local command = config and config.cmd
  if not (command and is_for_ocaml(name, command)) then
    return false
  end
  return type(command) == 'function' or vim.fn.executable(command[1]) == 1
end

--- The name of a server that takes OCaml files, if there is one.
---@return string?
function M.find()
  for _, client in ipairs(vim.lsp.get_clients()) do
    if is_for_ocaml(client.name, client.config.cmd) then
      return client.name
    end
  end
  -- Neovim 0.11 has no public list of them.
  for name in pairs(vim.lsp._enabled_configs or { ocamllsp = vim.lsp.is_enabled('ocamllsp') or nil }) do
    if would_start(name, vim.lsp.config[name]) then
      return name
    end
  end
  -- nvim-lspconfig's `setup` gives a server its manager.
  for name, config in pairs(package.loaded['lspconfig.configs'] or {}) do
    if type(config) == 'table' and config.manager and would_start(name, config) then
      return name
    end
  end
  if #vim.api.nvim_get_runtime_file('autoload/merlin.vim', false) > 0 then
    return 'Merlin'
  end
  return nil
end

--- Takes a buffer from them, so that nothing is reported twice.
---@param bufnr integer
function M.detach(bufnr)
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = bufnr })) do
    if is_for_ocaml(client.name, client.config.cmd) then
      vim.lsp.buf_detach_client(bufnr, client.id)
    end
  end
end

return M
