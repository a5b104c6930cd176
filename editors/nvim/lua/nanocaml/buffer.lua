--- What happens in a buffer while the server is attached to it.
local evaluation = require('nanocaml.evaluation')
local highlights = require('nanocaml.highlights')
local hover = require('nanocaml.hover')
local results = require('nanocaml.results')
local scope = require('nanocaml.scope')

local M = {}

local group = vim.api.nvim_create_augroup('nanocaml.buffer', {})

highlights.define()
vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = highlights.define })
vim.api.nvim_create_autocmd('OptionSet', { group = group, pattern = 'background', callback = highlights.define })
vim.api.nvim_create_autocmd('WinEnter', { group = group, callback = hover.map_links })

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
end

---@param bufnr integer
function M.detach(bufnr)
  vim.api.nvim_clear_autocmds({ group = group, buffer = bufnr })
  for _, feature in ipairs({ evaluation, results, scope }) do
    feature.clear(bufnr)
  end
end

---@param bufnr integer
function M.did_run(bufnr)
  results.refresh(bufnr)
  scope.shade(bufnr)
end

return M
