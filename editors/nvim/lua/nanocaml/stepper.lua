--- A reduction, one step at a time. The terms so far stay above the current one.
local split = require('nanocaml.split')

local M = {}

local namespace = vim.api.nvim_create_namespace('nanocaml.stepper')

local HEIGHT = 14
local MAX_EARLIER_TERMS = 100

--- Counts as the positions do, which is in bytes.
---@alias nanocaml.Span { start: integer, end: integer }

---@class nanocaml.Step
---@field term string
---@field rule? string
---@field result? nanocaml.Span
---@field redex? nanocaml.Span
---@field redexes nanocaml.Span[]
---@field range? lsp.Range
---@field omitted integer The steps that are left out just before it. Only the last term has any.
---@field remarks string[]
---@field store { location: string, value: string }[]

---@class nanocaml.Stepper
---@field bufnr integer
---@field source nanocaml.Source
---@field answer { steps: nanocaml.Step[], error?: { message: string } }
---@field choices (integer|userdata)[] The redexes that the user chose, and null where the strategy did.
---@field current integer
---@field term_starts { [1]: integer, [2]: integer } Where the current term is in the buffer.
local Stepper = {}
Stepper.__index = Stepper

---@param wanted number
function Stepper:go_to(wanted)
  local steps = self.answer.steps
  self.current = math.max(1, math.min(#steps, wanted))
  local width = vim.iter(steps):fold(0, function(widest, step)
    return math.max(widest, vim.api.nvim_strwidth(step.rule or ''))
  end)
  local margin, lines, marks = (' '):rep(width + 3), {}, {}
  for index = math.max(1, self.current - MAX_EARLIER_TERMS), self.current do
    local step, is_current = steps[index], index == self.current
    local lead = step.rule and (' '):rep(width - vim.api.nvim_strwidth(step.rule)) .. step.rule .. ' → ' or margin
    table.insert(lines, { { lead, 'NanoCamlRule' }, { step.term, not is_current and 'Comment' or nil } })
    self.term_starts = { #lines, #lead }
    table.insert(marks, { #lines, #lead, step.redex, is_current and 'NanoCamlRedex' or 'Underlined' })
    table.insert(marks, { #lines, #lead, is_current and step.result, 'NanoCamlReduct' })
    for _, remark in ipairs(step.remarks) do
      table.insert(lines, { { ('%s(* %s *)'):format(margin, remark), 'Comment' } })
    end
  end
  self:add_ending(lines)

  split.fill(self.bufnr, lines)
  vim.api.nvim_buf_clear_namespace(self.bufnr, namespace, 0, -1)
  for _, mark in ipairs(marks) do
    local lnum, offset, span, group = unpack(mark, 1, 4)
    if span then
      local options = { end_col = offset + span['end'], hl_group = group, strict = false }
      vim.api.nvim_buf_set_extmark(self.bufnr, namespace, lnum - 1, offset + span.start, options)
    end
  end
  local step = steps[self.current]
  vim.api.nvim_buf_call(self.bufnr, function()
    vim.cmd('normal! Gzb')
    local lnum, offset = unpack(self.term_starts)
    vim.api.nvim_win_set_cursor(0, { lnum, offset + (step.redex and step.redex.start or 0) })
  end)
  self.source.point(step.range)
end

---@param lines nanocaml.Line[]
function Stepper:add_ending(lines)
  local steps, failure = self.answer.steps, self.answer.error
  table.insert(lines, {})
  for _, cell in ipairs(steps[self.current].store) do
    table.insert(lines, { { cell.location, 'NanoCamlRule' }, { ' ↦ ' .. cell.value } })
  end
  local taken, all = self.current - 1 + steps[self.current].omitted, #steps - 1 + steps[#steps].omitted
  table.insert(lines, { { ('step %d of %d'):format(taken, all), 'Comment' } })
  if failure and self.current == #steps then
    table.insert(lines, { { 'error: ' .. failure.message, 'NanoCamlError' } })
  end
end

--- Contracts the innermost redex under the cursor, whatever the strategy would do.
function Stepper:reduce_at_cursor()
  local cursor, choice = vim.api.nvim_win_get_cursor(0), nil
  local offset = cursor[2] - self.term_starts[2]
  for index, span in ipairs(self.answer.steps[self.current].redexes) do
    if cursor[1] == self.term_starts[1] and span.start <= offset and offset < span['end'] then
      choice = index - 1
    end
  end
  if not choice then
    vim.notify('NanoCaml: There is no β-redex under the cursor.', vim.log.levels.WARN)
    return
  end
  local choices = {}
  for index = 1, self.current - 1 do
    choices[index] = self.choices[index] or vim.NIL
  end
  table.insert(choices, choice)
  self.source.ask({ choices = choices }, function(answer)
    if vim.api.nvim_buf_is_valid(self.bufnr) then
      self.answer, self.choices = answer, choices
      self:go_to(#choices + 1)
    end
  end)
end

---@param answer table
---@param source nanocaml.Source
function M.open(answer, source)
  local stepper = setmetatable({ answer = answer, source = source, choices = {} }, Stepper)
  local function move(distance)
    return function()
      stepper:go_to(stepper.current + distance * vim.v.count1)
    end
  end
  local function reduce()
    stepper:reduce_at_cursor()
  end
  stepper.bufnr = split.open('steps', {}, {
    { 'n', 'next', move(1) },
    { 'p', 'previous', move(-1) },
    { 'N', 'last', move(math.huge) },
    { 'P', 'first', move(-math.huge) },
    { '<CR>', 'reduce here', reduce },
  }, HEIGHT)
  stepper:go_to(1)
end

return M
