--- `:NanoCaml set`: shows and switches the semantics. The server says what the choices are.
local config = require('nanocaml.config')
local server = require('nanocaml.server')

local M = {}

--- The settings that take a number, which the server does not list.
local LIMITS = { { name = 'fuel' }, { name = 'memory' } }

---@class nanocaml.Setting
---@field name string
---@field value string
---@field entry? lsp.Range Where the file's comment sets it.
---@field choices { value: string, meaning: string, conflict?: string }[]

---@param bufnr integer
---@return nanocaml.Setting[]
local function in_force(bufnr)
  local client = server.client(bufnr)
  local params = { textDocument = { uri = vim.uri_from_bufnr(bufnr) } }
  local reply = client and client:request_sync('nanocaml/settings', params, 10000, bufnr)
  return reply and reply.result and reply.result.settings or {}
end

---@param items table[]
---@param key string
---@param wanted string
local function find(items, key, wanted)
  return vim.iter(items):find(function(item)
    return item[key] == wanted
  end)
end

--- The file's comment beats the editor, so a setting that it names is changed there.
---@param bufnr integer
---@param word string `name=value`
---@return string? problem
local function switch(bufnr, word)
  local name, value = word:match('^([^=]*)=(.*)$')
  local setting = find(in_force(bufnr), 'name', name)
  local choice = setting and find(setting.choices, 'value', value)
  if not (setting or find(LIMITS, 'name', name)) then
    return ('`%s` is not a setting and its value, as `scope=dynamic` is.'):format(word)
  elseif setting and not choice and value ~= 'default' then
    return ('There is no `%s`; there are %s.'):format(word, table.concat(M.candidates(bufnr, name .. '='), ', '))
  elseif choice and choice.conflict then
    return choice.conflict
  elseif setting and setting.entry then
    local edit = { range = setting.entry, newText = choice and word or '' }
    vim.lsp.util.apply_text_edits({ edit }, bufnr, assert(server.client(bufnr)).offset_encoding)
  else
    config.options.settings[name] = value
    server.send_settings()
  end
end

---@param bufnr integer
---@param words string[] With none, the settings are listed.
---@return string? problem
function M.set(bufnr, words)
  for _, word in ipairs(words) do
    local problem = switch(bufnr, word)
    if problem then
      return problem
    end
  end
  if #words == 0 then
    local entries = vim.tbl_map(function(setting)
      return setting.name .. '=' .. setting.value
    end, in_force(bufnr))
    vim.notify(table.concat(entries, ' '))
  end
end

--- The names, or the values once `lead` holds a name.
---@param bufnr integer
---@param lead string
---@return string[]
function M.candidates(bufnr, lead)
  local settings = in_force(bufnr)
  local named = find(settings, 'name', lead:match('^(.-)='))
  if named then
    return vim.tbl_map(function(choice)
      return named.name .. '=' .. choice.value
    end, named.choices)
  end
  return vim.tbl_map(function(setting)
    return setting.name .. '='
  end, vim.list_extend(settings, LIMITS))
end

return M
