--- NanoCaml for Neovim. It works without a call to `setup`; see `:help nanocaml`.
local M = {}

---@param options? nanocaml.Options
function M.setup(options)
  local config = require('nanocaml.config')
  config.set(options or {})
  local ml_files = require('nanocaml.ml_files')
  if config.options.ocaml_files then
    vim.filetype.add({ extension = { ml = ml_files.detect } })
  end
  ml_files.review()
  require('nanocaml.server').send_settings()
end

return M
