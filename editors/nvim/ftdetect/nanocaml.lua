vim.filetype.add({ extension = { ncaml = 'nanocaml' } })

-- A user who has given `.ml` to another language keeps that.
if vim.fn.has('nvim-0.11') == 1 and vim.filetype.match({ filename = 'any.ml' }) == 'ocaml' then
  vim.filetype.add({
    extension = {
      ml = function(path, bufnr)
        return require('nanocaml.ml_files').detect(path, bufnr)
      end,
    },
  })
end
