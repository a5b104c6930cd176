vim.bo.indentexpr = "v:lua.require'nanocaml.indent'.of_line(v:lnum)"
vim.bo.indentkeys = 'o,O,!^F,0=done,0=end,0),0],0}'

vim.b.undo_indent = 'setlocal indentexpr< indentkeys<'
