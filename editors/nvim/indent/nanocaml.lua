local indent = require('nanocaml.indent')

vim.bo.indentexpr = indent.EXPRESSION
vim.bo.indentkeys = indent.KEYS
indent.add_keys(vim.api.nvim_get_current_buf())

vim.b.undo_indent = 'setlocal indentexpr< indentkeys<'
