--- The `:NanoCaml` command and its completion.
local positions = require('nanocaml.positions')
local server = require('nanocaml.server')

local M = {}

---@param message string
local function refuse(message)
  vim.notify('NanoCaml: ' .. message, vim.log.levels.ERROR)
end

--- The cursor, the last Visual selection if the command was given its lines, or else whole lines.
---@param call vim.api.keyset.create_user_command.command_args
---@return lsp.Range
local function range_of(call)
  if call.range == 0 then
    return { start = positions.cursor(), ['end'] = positions.cursor() }
  end
  local first, last = vim.api.nvim_buf_get_mark(0, '<'), vim.api.nvim_buf_get_mark(0, '>')
  local from, to = 0, math.huge
  if call.range == 2 and vim.fn.visualmode() == 'v' and first[1] == call.line1 and last[1] == call.line2 then
    local last_character = vim.fn.matchstr(vim.fn.getline(last[1]), '.', last[2])
    from, to = first[2], last[2] + (vim.o.selection == 'exclusive' and 0 or #last_character)
  end
  local bufnr = vim.api.nvim_get_current_buf()
  return {
    start = positions.from_buffer(bufnr, call.line1 - 1, from),
    ['end'] = positions.from_buffer(bufnr, call.line2 - 1, to),
  }
end

--- A subcommand that passes the buffer and the range to a module's `request`.
---@param module string
local function on_code(module)
  return function(call)
    local bufnr = vim.api.nvim_get_current_buf()
    if server.client(bufnr) then
      require(module).request(bufnr, range_of(call))
    elseif vim.bo.filetype == 'nanocaml' then
      refuse('The server is not running; see :checkhealth nanocaml')
    else
      refuse('This is not a NanoCaml buffer; `:set filetype=nanocaml` makes it one.')
    end
  end
end

local SUBCOMMANDS = {
  eval = on_code('nanocaml.evaluation'),
  restart = server.restart,
}

local NAMES = vim.fn.sort(vim.tbl_keys(SUBCOMMANDS))

---@param call vim.api.keyset.create_user_command.command_args
function M.run(call)
  local subcommand = SUBCOMMANDS[call.fargs[1]]
  if subcommand then
    subcommand(call)
  else
    refuse(('There is no command `%s`; there are %s.'):format(call.fargs[1], table.concat(NAMES, ', ')))
  end
end

---@param lead string The word being completed.
---@param line string The command line up to the cursor.
---@return string[]
function M.complete(lead, line)
  local subcommand = line:match('Nano%a*%s+(%S+)%s')
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, subcommand and {} or NAMES)
end

return M
