--- NanoCaml for Neovim. It works without a call to `setup`; see `:help nanocaml`.
local M = {}

---@param options? nanocaml.Options
function M.setup(options)
  local config = require('nanocaml.config')
  config.set(options or {})
  if config.options.ocaml_files then
    vim.filetype.add({ extension = { ml = 'nanocaml' } })
  end
  require('nanocaml.server').send_settings()
end

return M
