vim.bo.commentstring = '(* %s *)'
vim.bo.comments = 'sr:(*,mb:*,ex:*)'
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = 2
vim.opt_local.iskeyword:append("'")
-- A lens is usually too faint to read, and ours hold the results.
vim.opt_local.winhighlight:append('LspCodeLens:NanoCamlResult')

vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< iskeyword< winhighlight<'
