--- Types key by key at a person's pace, and glances at the screen before each next key.
local M = {}

--- In milliseconds. A line's end gets a short breath, as when reading the next from a handout.
local KEY_GAPS = { 70, 110, 60, 140, 90, 50, 120, 80, 170 }
local LINE_GAP = 400
local THINKING = 1300

local GLANCE = [[
  local line, column = unpack(vim.api.nvim_win_get_cursor(0))
  local place = vim.fn.screenpos(0, line, column + 1)
  local has_error = #vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } }) > 0
  return { has_error = has_error, offset = { place.row - line, place.curscol - column } }
]]

function M.unindented(text)
  return (text:gsub('\n +', '\n'))
end

--- As `nvim_input` takes it.
function M.keys(text)
  return (text:gsub('<', '<lt>'):gsub('\n', '<CR>'))
end

--- Yields how long to wait after each key.
local function type_program(task)
  local typed = ''
  task.glances = {}
  for key in M.unindented(task.text):gmatch('.') do
    task.editor:press(M.keys(key))
    typed = key == '\n' and '' or typed .. key
    local usual = key == '\n' and LINE_GAP or KEY_GAPS[#task.glances % #KEY_GAPS + 1]
    coroutine.yield(vim.list_contains(task.thinks_after, typed) and THINKING or usual)
    table.insert(task.glances, vim.tbl_extend('error', task.editor:lua(GLANCE), { typed = typed }))
  end
end

--- Types each task's `text` without its indentation into its `editor`, and stops to think after each of
--- `thinks_after`. The task gets its `glances`. All are typed side by side, since each takes over a minute.
function M.type_by_hand(tasks)
  local queue = vim.tbl_map(function(task)
    return { task = task, go_on = coroutine.wrap(type_program), due = 0 }
  end, tasks)
  while #queue > 0 do
    local typist = table.remove(queue, 1)
    vim.wait(math.max(0, math.floor(typist.due - vim.uv.hrtime() / 1e6)))
    local gap = typist.go_on(typist.task)
    if gap then
      typist.due = vim.uv.hrtime() / 1e6 + gap
      table.insert(queue, typist)
      table.sort(queue, function(a, b)
        return a.due < b.due
      end)
    end
  end
end

return M
