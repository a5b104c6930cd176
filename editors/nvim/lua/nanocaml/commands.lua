--- The `:NanoCaml` command and its completion.
local launch = require('nanocaml.launch')
local ml_files = require('nanocaml.ml_files')
local positions = require('nanocaml.positions')
local server = require('nanocaml.server')
local settings = require('nanocaml.settings')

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

--- Normal mode cannot put the cursor after a line's last character, so being on that character counts
--- as being there. At the end of a phrase, the server then takes the whole phrase.
---@param bufnr integer
---@param call vim.api.keyset.create_user_command.command_args
---@return lsp.Range
local function range_to_evaluate(bufnr, call)
  local code = vim.api.nvim_get_current_line():gsub('%s+$', '')
  local is_typing = vim.startswith(vim.fn.mode(), 'i')
  if call.range == 0 and not is_typing and vim.fn.charcol('.') >= vim.fn.strchars(code, true) then
    local line_end = positions.from_buffer(bufnr, vim.fn.line('.') - 1, #code)
    return { start = line_end, ['end'] = line_end }
  end
  return range_of(call)
end

--- Runs `action` in a buffer that has the server. It returns what is wrong, if anything is.
---@param action fun(bufnr: integer, call: vim.api.keyset.create_user_command.command_args): string?
local function with_server(action)
  return function(call)
    local bufnr, problem = vim.api.nvim_get_current_buf(), 'The server is not running; see :checkhealth nanocaml'
    if server.client(bufnr) then
      problem = action(bufnr, call)
    elseif launch.is_copy(bufnr) then
      problem = 'This buffer is not a file of its own, so it is not run.'
    elseif vim.bo.filetype ~= 'nanocaml' then
      problem = 'This is not a NanoCaml buffer; `:set filetype=nanocaml` makes it one.'
    end
    if problem then
      refuse(problem)
    end
  end
end

---@param name nanocaml.View
local function view(name)
  return with_server(function(bufnr, call)
    local question = { range = range_of(call), phrase = call.range == 0 and name ~= 'environment' }
    require('nanocaml.views').show(bufnr, name, question)
  end)
end

local SUBCOMMANDS = {
  eval = with_server(function(bufnr, call)
    require('nanocaml.evaluation').request(bufnr, range_to_evaluate(bufnr, call))
  end),
  derive = view('derive'),
  step = view('step'),
  compare = view('compare'),
  environment = view('environment'),
  set = with_server(function(bufnr, call)
    return settings.set(bufnr, vim.list_slice(call.fargs, 2))
  end),
  use = function(call)
    local problem = ml_files.choose(call.fargs[2] or 'always')
    if problem then
      refuse(problem)
    end
  end,
  restart = launch.restart,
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
  local candidates = {}
  if not subcommand then
    candidates = NAMES
  elseif subcommand == 'set' then
    candidates = settings.candidates(vim.api.nvim_get_current_buf(), lead)
  elseif subcommand == 'use' then
    candidates = ml_files.CHOICES
  end
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

return M
