--- Shades where the variable under the cursor is visible.
local config = require('nanocaml.config')
local positions = require('nanocaml.positions')
local server = require('nanocaml.server')

local M = {}

local namespace = vim.api.nvim_create_namespace('nanocaml.scope')

--- Counts the requests, so that only the last one's answer is drawn.
local latest = 0

---@param bufnr integer
function M.shade(bufnr)
  local is_reading = bufnr == vim.api.nvim_get_current_buf() and vim.fn.mode() ~= 'i'
  if not (config.options.shade_scope and is_reading and server.client(bufnr)) then
    return
  end
  latest = latest + 1
  local this = latest
  server.request(bufnr, 'nanocaml/scope', { position = positions.cursor() }, function(scope)
    if this ~= latest then
      return
    end
    M.clear(bufnr)
    for _, range in ipairs(scope and scope.visible or {}) do
      positions.mark(bufnr, namespace, range, { hl_group = 'NanoCamlScope', priority = 10 })
    end
  end)
end

---@param bufnr integer
function M.clear(bufnr)
  latest = latest + 1
  vim.api.nvim_buf_clear_namespace(bufnr, namespace, 0, -1)
end

return M
