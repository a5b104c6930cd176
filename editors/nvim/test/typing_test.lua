--- Typing whole programs key by key, with the settings that a student has.
local Editor = require('editor')
local typist = require('typist')

local PROGRAMS = {
  {
    name = 'homework.ml',
    thinks_after = {},
    lenses = {
      "length : 'a list -> int",
      'sum : int list -> int',
      'product : int list -> int',
      "rev_app : 'a list -> 'a list -> 'a list",
      'eval : expr -> int',
      'fact : int -> int',
      'test : int = 7',
      'total : int = 6',
      'big : int = 120',
    },
  },
  {
    name = 'trees.ml',
    thinks_after = { "| Node of 'a", 'let rec go n', 'let rec smallest =', '| Leaf -> acc', 'in' },
    lenses = {
      "insert : 'a -> 'a tree -> 'a tree",
      "smallest : 'a tree -> 'a",
      "to_list : 'a tree -> 'a list",
      "sort : 'a list -> 'a list  {captures insert, to_list}",
      'least : int = 0',
      'sorted : int list = [1; 2; 3]',
    },
  },
  {
    name = 'counting.ml',
    thinks_after = { 'for i = 0 to String.', 'let seen = { quotes = 0; depth = 0 } in', 'done' },
    lenses = {
      'is_bracket : char -> bool',
      'count : string -> counts  {captures is_bracket}',
      'even : int -> bool  {captures odd},  odd : int -> bool  {captures even}',
      'show : string list -> unit',
      '()  printed "(a)(b)"',
      'result : counts = {quotes = 2; depth = 2}',
    },
  },
}

local function read(name)
  return table.concat(vim.fn.readfile(Editor.PLUGIN .. '/../../tests/typing/' .. name), '\n')
end

local function shows_lenses(editor, expected)
  editor:await('the lenses ' .. vim.inspect(expected), function()
    return vim.deep_equal(vim.iter(editor:screen():gmatch('▸ ([^\n]*)')):totable(), expected)
  end)
end

local function expect_calm(task)
  local errors = {}
  for _, glance in ipairs(task.glances) do
    assert(vim.deep_equal(glance.offset, task.glances[1].offset), 'the cursor was pushed after: ' .. glance.typed)
    if glance.has_error then
      table.insert(errors, glance.typed)
    end
  end
  io.write(('        %s: an error showed after %d of %d keys\n'):format(task.name, #errors, #task.glances))
  assert(#errors < 0.05 * #task.glances, table.concat(errors, '\n'))
end

---@type table<string, fun(editor: Editor)>
local tests = {}

tests['programs are typed exactly, on a calm screen'] = function()
  local tasks = vim.deepcopy(PROGRAMS)
  for _, task in ipairs(tasks) do
    task.text = read(task.name)
    task.editor = Editor.start({ files = { task.name } })
    task.editor:await_server()
    task.editor:press('i')
  end
  typist.type_by_hand(tasks)
  for _, task in ipairs(tasks) do
    task.editor:holds(task.text)
    shows_lenses(task.editor, task.lenses)
    expect_calm(task)
  end
end

for _, program in ipairs(PROGRAMS) do
  tests[program.name .. ' is indented when all keys come at once, by `.` and by `=`'] = function(editor)
    local text = read(program.name)
    editor:open('', program.name)
    editor:press('i' .. typist.keys(typist.unindented(text)) .. '<Esc>')
    editor:holds(text)
    editor:press('u')
    editor:holds('')
    editor:press('.')
    editor:holds(text)
    -- `=` leaves the inside of a comment as it is.
    editor:press([[:v/\*)$/left<CR>gg=G]])
    editor:holds(text)
    shows_lenses(editor, program.lenses)
  end
end

return tests
