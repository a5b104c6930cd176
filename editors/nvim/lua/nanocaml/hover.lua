--- Makes the links in a hover work: Neovim would hand them to the desktop.
local positions = require('nanocaml.positions')
local server = require('nanocaml.server')

local M = {}

--- The link at or after the cursor in its line, or else the line's first.
---@return lsp.Position?
local function link_target()
  local cursor, first = vim.api.nvim_win_get_cursor(0)[2], nil
  for line, column, past in vim.api.nvim_get_current_line():gmatch('%]%(#L(%d+),(%d+)%)()') do
    local target = { line = tonumber(line) - 1, character = tonumber(column) - 1 }
    if cursor < past - 1 then
      return target
    end
    first = first or target
  end
  return first
end

--- Cuts the file's address out of each link, since Neovim hides it but makes room for it.
---@param hover lsp.Hover
---@param params lsp.HoverParams
function M.shorten_links(hover, params)
  local address = params.textDocument.uri:gsub('%(', '%%28'):gsub('%)', '%%29')
  hover.contents.value = hover.contents.value:gsub(vim.pesc('](' .. address .. '#'), '](#')
end

--- If the current window is one of our hovers, maps the keys that follow a link.
function M.map_links()
  local source = vim.w['textDocument/hover']
  if not (source and server.client(source)) then
    return
  end
  local function follow()
    local target = link_target()
    if target then
      vim.api.nvim_win_close(0, true)
      positions.jump(source, target)
    end
  end
  for _, keys in ipairs({ '<CR>', 'gx', '<C-]>' }) do
    vim.keymap.set('n', keys, follow, { buffer = true, desc = 'Go to the binding' })
  end
end

return M
