--- Indents a new line by how the one before it ends. The formatter does the rest.
local M = {}

local OPENING_WORDS = { 'then', 'else', 'do', 'begin', 'try', 'function' }
local CLOSERS = { '^%s*done%f[^%w_]', '^%s*end%f[^%w_]', '^%s*[%)%]}]' }

---@param line string
local function opens_block(line)
  local last_word = line:match("([%w_']+)%s*$")
  return vim.list_contains(OPENING_WORDS, last_word) or line:find('[=%(%[{]%s*$') or line:find('%->%s*$')
end

---@param lnum integer
---@return integer
function M.of_line(lnum)
  local previous = vim.fn.prevnonblank(lnum - 1)
  local before, line = vim.fn.getline(previous), vim.fn.getline(lnum)
  if previous == 0 or before:find(';;%s*$') then
    return 0
  end
  local closes = vim.iter(CLOSERS):any(function(closer)
    return line:find(closer) ~= nil
  end)
  local levels = (opens_block(before) and 1 or 0) - (closes and 1 or 0)
  return math.max(0, vim.fn.indent(previous) + levels * vim.fn.shiftwidth())
end

return M
