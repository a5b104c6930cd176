--- How our diagnostics are shown. Neovim's defaults hide them while typing, and never give their messages.
local config = require('nanocaml.config')

local M = {}

--- A sign column that opens and closes would push the text sideways. This acts on the current window.
function M.reserve_sign_column()
  if vim.wo.signcolumn == 'auto' then
    vim.wo[0][0].signcolumn = 'yes'
  end
end

--- These two are asked each time that diagnostics are drawn, so they follow what the user sets later.
local OPTIONS = {}

---@return boolean
function OPTIONS.update_in_insert()
  return config.options.show_diagnostics or vim.diagnostic.config().update_in_insert
end

---@param namespace integer
---@param bufnr integer
---@return boolean|vim.diagnostic.Opts.VirtualText
function OPTIONS.virtual_text(namespace, bufnr)
  local global = vim.diagnostic.config()
  if type(global.virtual_text) == 'function' then
    return global.virtual_text(namespace, bufnr)
  end
  local has_lines = global.virtual_lines or vim.diagnostic.config(nil, namespace).virtual_lines
  if global.virtual_text or has_lines or not config.options.show_diagnostics then
    return global.virtual_text
  end
  return {
    severity = { min = vim.diagnostic.severity.WARN },
    spacing = 1,
    format = function(diagnostic)
      return diagnostic.message:match('[^\n]*')
    end,
  }
end

--- Sets, for our namespace alone, what the user has not set for it.
---@param client vim.lsp.Client
function M.configure(client)
  local namespace = vim.lsp.diagnostic.get_namespace(client.id)
  vim.diagnostic.config(vim.tbl_extend('keep', vim.diagnostic.config(nil, namespace), OPTIONS), namespace)
end

return M
