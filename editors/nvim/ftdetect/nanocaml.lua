vim.filetype.add({ extension = { ncaml = 'nanocaml' } })
