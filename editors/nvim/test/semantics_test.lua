--- Derivations, steps, comparisons and settings.
local CLOSURE = 'let d = 2 in let f = fun x -> x + d in let d = 1 in f 2'

---@type table<string, fun(editor: Editor)>
local tests = {}

tests['a derivation folds, points at its source and yanks as LaTeX'] = function(editor)
  editor:open('(1 + 2) * 4')
  editor:type(':NanoCaml derive<CR>')
  editor:sees('<[], (1 + 2) * 4> ==> 12')
  editor:sees('│ │ <[], 2> ==> 2')
  editor:press('j')
  editor:highlights('NanoCamlPointer', { '1 + 2' })
  editor:type('<Tab>')
  editor:loses('<[], 2> ==> 2')
  editor:sees('│ <[], 4> ==> 4')
  editor:type('"agy<CR>')
  editor:gives([[return vim.fn.getreg('a'):match('\\begin{document}')]], '\\begin{document}')
  editor:gives('return { vim.bo.filetype, vim.fn.col(".") }', { 'nanocaml', 2 })
  editor:highlights('NanoCamlPointer', {})
end

tests['a stuck derivation marks where it fails'] = function(editor)
  editor:open('1 + 1 / 0')
  editor:type('<Plug>(nanocaml-derive)')
  editor:sees('error: uncaught exception `Division_by_zero`')
  editor:gives('return vim.fn.getline("."):match("1 / 0>")', '1 / 0>')
end

tests['the stepper goes forward and back over a selection'] = function(editor)
  editor:open('let a = 100 + (fun x -> x + 1) (2 * 3)')
  editor:type('f(v$<Plug>(nanocaml-step)')
  editor:highlights('NanoCamlRedex', { '2 * 3' })
  editor:type('2n')
  editor:highlights('NanoCamlRedex', { '6 + 1' })
  editor:type('p')
  editor:sees('step 1 of 3')
  editor:type('N')
  editor:highlights('NanoCamlReduct', { '7' })
end

tests['the stepper reduces the redex under the cursor'] = function(editor)
  editor:open('(* nanocaml: strategy=normal *)\n(λz. z) ((λx. a) ((λy. y) b))')
  editor:type('G:NanoCaml step<CR>')
  editor:sees('step 0 of 2')
  editor:type('nfy<CR>')
  editor:highlights('NanoCamlRedex', { '(λx. a) b' })
end

tests['the stepper says what it renamed'] = function(editor)
  editor:open('(* nanocaml: strategy=normal *)\n(λx. λy. x) y')
  editor:type('G:NanoCaml step<CR>')
  editor:sees('step 0 of 1')
  editor:type('n')
  editor:sees('to avoid capture')
end

tests['a code action compares the semantics'] = function(editor)
  editor:open(CLOSURE)
  editor:lua([[vim.lsp.buf.code_action({ apply = true, filter = function(it) return it.title:find('Compare') end })]])
  editor:sees('lexical scope gives 4; dynamic scope gives 3')
end

tests['the environment lists what a closure captures'] = function(editor)
  editor:open(CLOSURE)
  editor:type('$:NanoCaml environment<CR>')
  editor:sees('fun x -> x + d   captures d = 2')
end

tests['set switches the semantics'] = function(editor)
  editor:open(CLOSURE)
  editor:sees('▸ 4')
  editor:type(':NanoCaml set scope=dynamic<CR>')
  editor:sees('▸ 3')
  editor:type(':NanoCaml set scope=default<CR>')
  editor:sees('▸ 4')
end

tests['set changes the comment that names a setting'] = function(editor)
  editor:open('(* nanocaml: scope=dynamic *)\n' .. CLOSURE)
  editor:type(':NanoCaml set scope=lexical<CR>')
  editor:sees('(* nanocaml: scope=lexical *)')
  editor:sees('▸ 4')
end

tests['set refuses what has no meaning'] = function(editor)
  editor:open('(* nanocaml: scope=dynamic *) 1')
  local function refusal(words)
    return editor:lua('return require("nanocaml.settings").set(vim.fn.bufnr(), ...)', words)
  end
  assert(refusal({ 'model=subst' }):find('cannot go with'))
  assert(refusal({ 'scope=static' }):find('there are scope=lexical, scope=dynamic'))
  assert(refusal({ 'scop' }):find('is not a setting'))
end

tests['commands, names and values complete'] = function(editor)
  editor:open('1')
  editor:gives('return vim.fn.getcompletion("1,2NanoCaml s", "cmdline")', { 'set', 'step' })
  editor:gives('return vim.fn.getcompletion("NanoCaml set sc", "cmdline")', { 'scope=' })
  editor:gives('return vim.fn.getcompletion("NanoCaml set eta=on scope=d", "cmdline")', { 'scope=dynamic' })
end

return tests
