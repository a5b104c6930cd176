vim.bo.commentstring = '(* %s *)'
-- OCaml's comments have no leader. With `*` as one, Enter would add a star and `J` would drop a product's.
vim.bo.comments = ''
-- Wrapping at 'textwidth' would put line breaks into strings.
vim.opt_local.formatoptions:remove('t')
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = 2
vim.opt_local.iskeyword:append("'")
-- Without a menu for a single match, CTRL-Y would copy the character above instead of accepting.
vim.opt_local.completeopt = vim.list_extend(vim.opt_global.completeopt:get(), { 'menuone' })
-- A lens is usually too faint to read, and ours hold the results.
vim.opt_local.winhighlight:append('LspCodeLens:NanoCamlResult')
require('nanocaml.diagnostics').reserve_sign_column()

vim.b.undo_ftplugin = 'setlocal commentstring< comments< formatoptions< expandtab< shiftwidth< softtabstop<'
  .. ' iskeyword< completeopt< winhighlight< signcolumn<'
