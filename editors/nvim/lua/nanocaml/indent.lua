--- 'indentexpr': asks the server where a line goes, and waits for the answer.
---
--- Neovim calls it between one key and the next, so fast typing, macros, `.` and undo need no care.
local positions = require('nanocaml.positions')
local reindent = require('nanocaml.reindent')
local server = require('nanocaml.server')

local M = {}

M.EXPRESSION = "v:lua.require'nanocaml.indent'.of_line(v:lnum)"

--- Enter also asks before it breaks the line, since it ends a word. `.` repeats it as <NL>.
M.KEYS = 'o,O,!^F,*<Return>,*<NL>'

local KEEP = -1

--- An answer takes a few milliseconds. This is for a machine that is busy.
local TIMEOUT_MS = 1000

--- The server's trigger characters, as 'indentkeys' spells them.
---@type string[]
local trigger_keys = {}

--- Neovim does not say why it asks. The last key tells, with whether it has changed the text yet.
local last_key = ''
local tick_before_key = 0

vim.on_key(function(key)
  last_key = key
  tick_before_key = vim.api.nvim_buf_get_changedtick(0)
end, vim.api.nvim_create_namespace('nanocaml.indent'))

--- Notes the server's trigger characters, and hides them: Neovim 0.12 could be set to indent on them too.
---@param capabilities lsp.ServerCapabilities
function M.take_over(capabilities)
  local triggers = capabilities.documentOnTypeFormattingProvider
  capabilities.documentOnTypeFormattingProvider = nil
  trigger_keys = {}
  if not triggers then
    return
  end
  for _, key in ipairs({ triggers.firstTriggerCharacter, unpack(triggers.moreTriggerCharacter or {}) }) do
    if key == ' ' then
      table.insert(trigger_keys, '<Space>')
    elseif key:find('[<>!*oOe0:]') then
      table.insert(trigger_keys, '<' .. key .. '>')
    elseif key ~= '\n' then
      table.insert(trigger_keys, key)
    end
  end
end

--- Makes the server's trigger characters ask, unless the user has another indenter.
---@param bufnr integer
function M.add_keys(bufnr)
  if vim.bo[bufnr].indentexpr ~= M.EXPRESSION then
    return
  end
  local keys = vim.split(vim.bo[bufnr].indentkeys, ',', { trimempty = true })
  for _, key in ipairs(trigger_keys) do
    if not vim.list_contains(keys, key) then
      table.insert(keys, key)
    end
  end
  vim.bo[bufnr].indentkeys = table.concat(keys, ',')
end

---@param bufnr integer
---@param key string
---@param position lsp.Position
---@return table<integer, integer>? columns By line number, for the lines that move. Nil without an answer.
local function after_key(bufnr, key, position)
  -- Neovim turns a column into tabs by itself.
  local params = { position = position, ch = key, options = { tabSize = vim.bo[bufnr].tabstop, insertSpaces = true } }
  local edits = server.request_now(bufnr, 'textDocument/onTypeFormatting', params, TIMEOUT_MS)
  if not edits then
    return nil
  end
  local columns = {}
  for _, edit in ipairs(edits) do
    columns[edit.range.start.line + 1] = #edit.newText
  end
  return columns
end

---@param bufnr integer
---@param lnum integer
---@return integer
local function of_new_line(bufnr, lnum)
  local columns = server.client(bufnr) and after_key(bufnr, '\n', positions.cursor())
  if not columns then
    return math.max(0, vim.fn.indent(vim.fn.prevnonblank(lnum - 1)))
  end
  return columns[lnum] or KEEP
end

--- The server moves a line only while its first word is typed, so no other key waits for it.
---@param bufnr integer
---@param lnum integer
---@param typed string The line up to the cursor.
---@param key string
---@return integer
local function of_first_word(bufnr, lnum, typed, key)
  if not (server.client(bufnr) and typed:find('^%s*%S+ ?$')) then
    return KEEP
  end
  local columns = after_key(bufnr, key, positions.cursor())
  return columns and columns[lnum] or KEEP
end

--- The column for a line of the current buffer, or -1 to leave it.
---@param lnum integer
---@return integer
function M.of_line(lnum)
  local bufnr = vim.api.nvim_get_current_buf()
  local line = vim.fn.getline(lnum)
  local is_typing = vim.fn.mode():find('^[iR]') ~= nil
  local is_before_key = is_typing and tick_before_key == vim.b.changedtick
  local typed = line:sub(1, vim.fn.col('.') - 1)

  if is_before_key and (last_key == '\r' or last_key == '\n') then
    return of_first_word(bufnr, lnum, typed, ' ')
  elseif is_typing and not is_before_key and typed:find('%S') then
    return of_first_word(bufnr, lnum, typed, typed:sub(-1))
  elseif is_typing and not is_before_key or not line:find('%S') then
    return of_new_line(bufnr, lnum)
  end
  return reindent.column(bufnr, lnum) or KEEP
end

return M
