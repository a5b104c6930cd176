--- Gets along with `vim.lsp.codelens`, which runs the lenses. `nanocaml.results` draws them: Neovim 0.11
--- wipes a line's lens at each key, and 0.12 gives each one a row, which pushes the text down.
local config = require('nanocaml.config')
local server = require('nanocaml.server')

local M = {}

--- From 0.12 on, Neovim fetches lenses when it needs them, and deprecates the functions that hand it some.
local FETCHES_LENSES = vim.fn.has('nvim-0.12') == 1

--- Whether the user has asked Neovim to draw lenses.
---@param bufnr integer
---@return boolean
function M.are_drawn_by_neovim(bufnr)
  return FETCHES_LENSES and vim.lsp.codelens.is_enabled({ bufnr = bufnr })
end

--- Neovim 0.11 can run only the lenses that it has been handed.
---@param bufnr integer
function M.hand_over(bufnr)
  if FETCHES_LENSES or config.options.results ~= 'lens' then
    return
  end
  server.request(bufnr, 'textDocument/codeLens', {}, function(lenses, context)
    vim.lsp.codelens.save(lenses or {}, bufnr, context.client_id)
  end)
end

--- Neovim 0.11 draws the lenses too, after it has run one or when the user refreshes them.
---@param bufnr integer
function M.hide_duplicates(bufnr)
  local client = server.client(bufnr)
  if client and config.options.results == 'lens' and not FETCHES_LENSES then
    vim.lsp.codelens.display({}, bufnr, client.id)
  end
end

return M
