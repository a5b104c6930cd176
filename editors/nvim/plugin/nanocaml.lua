if vim.g.loaded_nanocaml then
  return
end
vim.g.loaded_nanocaml = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('NanoCaml needs Neovim 0.11 or later.', vim.log.levels.WARN)
  return
end

vim.api.nvim_create_user_command('NanoCaml', function(call)
  require('nanocaml.commands').run(call)
end, {
  nargs = '+',
  range = true,
  desc = 'Evaluate, derive, step through or compare NanoCaml code',
  complete = function(lead, line, column)
    return require('nanocaml.commands').complete(lead, line:sub(1, column))
  end,
})

for _, name in ipairs({ 'eval', 'derive', 'step', 'compare', 'environment' }) do
  local plug, desc = ('<Plug>(nanocaml-%s)'):format(name), 'NanoCaml ' .. name
  vim.keymap.set('n', plug, ('<Cmd>NanoCaml %s<CR>'):format(name), { desc = desc })
  vim.keymap.set('x', plug, (':NanoCaml %s<CR>'):format(name), { desc = desc, silent = true })
end
vim.keymap.set('n', '<Plug>(nanocaml-lens)', function()
  vim.lsp.codelens.run()
end, { desc = 'NanoCaml: run the lens on this line' })

local group = vim.api.nvim_create_augroup('nanocaml', {})
vim.api.nvim_create_autocmd({ 'LspAttach', 'LspDetach' }, {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'nanocaml' then
      require('nanocaml.buffer')[event.event == 'LspAttach' and 'attach' or 'detach'](event.buf)
    end
  end,
})

vim.lsp.enable('nanocaml')

-- A plugin manager may load us after the first files.
if vim.v.vim_did_enter == 1 then
  require('nanocaml.ml_files').review()
end
