--- `:checkhealth nanocaml`.
local M = {}

---@param path string
local function check_binary(path)
  local has_run, outcome = pcall(function()
    return vim.system({ path, '--version' }, { text = true }):wait(5000)
  end)
  local binary = require('nanocaml.binary')
  if not has_run then
    vim.health.error(binary.explain_spawn(path, tostring(outcome)), binary.INSTALL_ADVICE)
  elseif outcome.code ~= 0 or outcome.signal ~= 0 then
    vim.health.error(binary.explain_exit(path, outcome), binary.INSTALL_ADVICE)
  elseif vim.startswith(outcome.stdout, 'nanocaml ') then
    vim.health.ok(('%s, at %s'):format(vim.trim(outcome.stdout), path))
  else
    vim.health.error(('`%s` is not a working NanoCaml.'):format(path), binary.INSTALL_ADVICE)
  end
end

function M.check()
  vim.health.start('NanoCaml')
  if vim.fn.has('nvim-0.11') == 0 then
    vim.health.error('NanoCaml needs Neovim 0.11 or later.')
    return
  end
  vim.health.ok('Neovim ' .. tostring(vim.version()))

  local path, problem = require('nanocaml.binary').find()
  if path then
    check_binary(path)
  else
    vim.health.error(assert(problem))
  end

  if vim.filetype.match({ filename = 'lesson.ncaml' }) == 'nanocaml' then
    vim.health.ok('`.ncaml` files are recognised')
  else
    vim.health.error('`.ncaml` files are not recognised.', "Add the plugin to 'runtimepath' during start-up.")
  end

  vim.health.info(require('nanocaml.ml_files').describe())

  local client = require('nanocaml.server').client()
  if client then
    vim.health.ok(('The server is running, for %d buffer(s)'):format(vim.tbl_count(client.attached_buffers)))
  else
    vim.health.info('The server starts when a NanoCaml buffer is opened.')
  end
end

return M
