--- The plugin's options.
local M = {}

---@class nanocaml.Options
---@field server? string The path of the `nanocaml` binary.
---@field results? 'lens'|'inline'|'off' Where each phrase's value is shown.
---@field shade_scope? boolean Shade the scope of the variable under the cursor.
---@field mark_never_ran? boolean Put a sign beside each branch that the run missed.
---@field show_diagnostics? boolean Show diagnostics while typing, with their messages.
---@field ocaml_files? boolean Treat `.ml` files as NanoCaml. If unset, those that no other server has.
---@field settings? table<string, any> The server's settings, such as `{ scope = 'dynamic' }`.

---@type nanocaml.Options
local DEFAULTS = {
  results = 'lens',
  shade_scope = true,
  mark_never_ran = true,
  show_diagnostics = true,
  settings = vim.empty_dict(),
}

--- The types of the options that are unset by default.
local OPTIONAL = { server = 'string', ocaml_files = 'boolean' }

M.options = vim.deepcopy(DEFAULTS)

---@param options nanocaml.Options
function M.set(options)
  vim.validate('options', options, 'table')
  for name, value in pairs(options) do
    if DEFAULTS[name] == nil and not OPTIONAL[name] then
      error(('NanoCaml has no option `%s`; see :help nanocaml-options'):format(name), 0)
    end
    vim.validate(name, value, OPTIONAL[name] or type(DEFAULTS[name]))
  end
  vim.validate('results', options.results, function(place)
    return vim.list_contains({ 'lens', 'inline', 'off' }, place)
  end, true, "'lens', 'inline' or 'off'")
  M.options = vim.tbl_deep_extend('force', vim.deepcopy(DEFAULTS), options)
end

return M
