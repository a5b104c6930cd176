--- Finding the `nanocaml` binary, and saying why it does not run.
local config = require('nanocaml.config')

local M = {}

M.INSTALL_ADVICE = 'Put `nanocaml` on the $PATH, set the option `server`, or run `cargo xtask install` in the source.'

--- The option, else the binary that came with the plugin, else one that is installed.
---@return string? path
---@return string? problem
function M.find()
  if config.options.server then
    -- `normalize` expands `~`, but drops the `./` that keeps a name from being looked up in $PATH.
    local prefix = vim.startswith(config.options.server, './') and './' or ''
    local path = vim.fn.exepath(prefix .. vim.fs.normalize(config.options.server))
    if path == '' then
      return nil, ('The option `server` is `%s`, which is not a program.'):format(config.options.server)
    end
    return path
  end
  local plugin = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h')
  local cargo = vim.env.CARGO_HOME or vim.fs.normalize('~/.cargo')
  for _, candidate in ipairs({ plugin .. '/bin/nanocaml', 'nanocaml', cargo .. '/bin/nanocaml' }) do
    if vim.fn.executable(candidate) == 1 then
      return vim.fn.exepath(candidate)
    end
  end
  return nil, 'The `nanocaml` server is not installed. ' .. M.INSTALL_ADVICE
end

--- For a process that could not be made.
---@param path string
---@param failure string What `vim.system` raised.
---@return string
function M.explain_spawn(path, failure)
  local reason = failure:gsub('^.-:%d+: ', '')
  if reason:find('ENOENT') and vim.uv.fs_stat(path) then
    reason = reason .. '\nThe file is there, so its loader is missing: it was built for another system.'
  end
  return ('`%s` cannot start: %s'):format(path, reason)
end

--- For a process that ended before it said anything of use.
---@param path string
---@param outcome { code: integer, signal: integer, stderr: string }
---@return string
function M.explain_exit(path, outcome)
  local reason = vim.trim(outcome.stderr):gsub('[%z\1-\9\11-\31]', '')
  if reason == '' and outcome.signal ~= 0 then
    reason = ('it was ended by signal %d.'):format(outcome.signal)
  elseif reason == '' then
    reason = ('it ended with status %d.'):format(outcome.code)
  end
  return ('`%s` cannot start: %s'):format(path, reason)
end

return M
