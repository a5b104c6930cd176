--- What happens in a buffer while the server is attached to it.
local cursor = require('nanocaml.cursor')
local diagnostics = require('nanocaml.diagnostics')
local evaluation = require('nanocaml.evaluation')
local highlights = require('nanocaml.highlights')
local hover = require('nanocaml.hover')
local indent = require('nanocaml.indent')
local lenses = require('nanocaml.lenses')
local results = require('nanocaml.results')
local scope = require('nanocaml.scope')
local server = require('nanocaml.server')

local M = {}

local group = vim.api.nvim_create_augroup('nanocaml.buffer', {})

highlights.define()
vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = highlights.define })
vim.api.nvim_create_autocmd('OptionSet', { group = group, pattern = 'background', callback = highlights.define })
vim.api.nvim_create_autocmd('WinEnter', { group = group, callback = hover.map_links })

--- In Neovim 0.11, omni completion would insert a snippet's label instead of expanding it. This opens
--- no menu by itself. It comes after the user's own `LspAttach`, since only the first call's options count.
---@param bufnr integer
local function expand_snippets(bufnr)
  vim.schedule(function()
    local client = vim.api.nvim_buf_is_valid(bufnr) and server.client(bufnr)
    if client and vim.fn.has('nvim-0.12') == 0 then
      vim.lsp.completion.enable(true, client.id, bufnr)
    end
  end)
end

---@param bufnr integer
function M.attach(bufnr)
  vim.api.nvim_clear_autocmds({ group = group, buffer = bufnr })
  local function on(events, action)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      buffer = bufnr,
      callback = function()
        action(bufnr)
      end,
    })
  end
  on({ 'CursorMoved', 'InsertLeave' }, scope.shade)
  on({ 'InsertEnter', 'BufLeave' }, scope.clear)
  on({ 'TextChanged', 'TextChangedI' }, evaluation.clear)
  on({ 'CursorMovedI', 'ModeChanged', 'BufLeave' }, cursor.report_soon)
  on('BufWinEnter', diagnostics.reserve_sign_column)
  cursor.follow_changes(bufnr)
  diagnostics.configure(assert(server.client(bufnr)))
  indent.add_keys(bufnr)
  expand_snippets(bufnr)
end

---@param bufnr integer
function M.detach(bufnr)
  vim.api.nvim_clear_autocmds({ group = group, buffer = bufnr })
  for _, feature in ipairs({ evaluation, results, scope }) do
    feature.clear(bufnr)
  end
end

---@param bufnr integer
---@param version integer
function M.did_run(bufnr, version)
  -- A newer text has a run of its own coming.
  if server.is_current(bufnr, version) then
    lenses.hand_over(bufnr)
    results.refresh(bufnr)
    scope.shade(bufnr)
  end
end

return M
