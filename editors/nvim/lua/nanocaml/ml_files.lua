--- Decides whether a `.ml` file is ours, with the file type `nanocaml`, or keeps the file type `ocaml`.
local binary = require('nanocaml.binary')
local config = require('nanocaml.config')
local launch = require('nanocaml.launch')
local other_servers = require('nanocaml.other_servers')
local server = require('nanocaml.server')

local M = {}

M.CHOICES = { 'always', 'auto', 'never' }

--- Plugin managers may set up the other servers only after the first file is open.
local SETTLING_MS = 500

--- The file holds what `:NanoCaml use` chose. That it exists says that the offer has been made.
local CHOICE_PATH = vim.fs.joinpath(vim.fn.stdpath('state'), 'nanocaml', 'ml-files')

---@type string?
local chosen = vim.fn.filereadable(CHOICE_PATH) == 1 and vim.fn.readfile(CHOICE_PATH)[1] or nil

--- A choice that cannot be written down holds until Neovim exits.
---@param choice string
local function remember(choice)
  chosen = choice
  pcall(function()
    vim.fn.mkdir(vim.fs.dirname(CHOICE_PATH), 'p')
    vim.fn.writefile({ choice }, CHOICE_PATH)
  end)
end

--- `always`, `never` or `auto`. The option beats `:NanoCaml use`.
---@return string
local function policy()
  if config.options.ocaml_files ~= nil then
    return config.options.ocaml_files and 'always' or 'never'
  end
  return chosen or 'auto'
end

---@param bufnr? integer
---@return 'nanocaml'|'ocaml'
local function filetype_for(bufnr)
  local wanted = policy()
  if wanted == 'always' then
    return 'nanocaml'
  elseif wanted == 'never' or not bufnr or launch.is_copy(bufnr) then
    return 'ocaml'
  end
  return binary.find() and not other_servers.find() and 'nanocaml' or 'ocaml'
end

--- Says, once, why a file that was opened is not ours.
local function explain()
  if policy() ~= 'auto' then
    return
  end
  local other = other_servers.find()
  local _, problem = binary.find()
  if problem and not other then
    launch.report_once('There is no server; see :checkhealth nanocaml')
  elseif other and not problem and not chosen then
    remember('auto')
    -- Short enough not to ask for Enter in 80 columns.
    vim.notify(('`:NanoCaml use` gives .ml files to NanoCaml instead of %s.'):format(other))
  end
end

--- For `vim.filetype.add`.
---@param bufnr? integer Nil or -1 if only a name is asked about.
---@return string filetype
---@return fun(bufnr: integer) on_detect
function M.detect(_, bufnr)
  local filetype = filetype_for(bufnr and vim.api.nvim_buf_is_valid(bufnr) and bufnr or nil)
  return filetype, function(detected)
    vim.b[detected].nanocaml_detected = filetype
    if not launch.is_copy(detected) then
      vim.defer_fn(function()
        M.review()
        explain()
      end, SETTLING_MS)
    end
  end
end

---@param bufnr integer
---@param filetype 'nanocaml'|'ocaml'
local function switch(bufnr, filetype)
  local client = server.client(bufnr)
  if filetype == 'nanocaml' then
    other_servers.detach(bufnr)
    -- OCaml's tree-sitter highlighting would go on, in place of our syntax file.
    vim.treesitter.stop(bufnr)
  elseif client then
    vim.lsp.buf_detach_client(bufnr, client.id)
  end
  vim.b[bufnr].nanocaml_detected = filetype
  vim.api.nvim_buf_call(bufnr, function()
    vim.bo.filetype = filetype
  end)
end

--- Decides again for the open `.ml` files, but for those whose file type the user has set.
function M.review()
  for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
    local is_ml = vim.api.nvim_buf_is_loaded(bufnr) and vim.endswith(vim.api.nvim_buf_get_name(bufnr), '.ml')
    if is_ml and vim.bo[bufnr].filetype == (vim.b[bufnr].nanocaml_detected or 'ocaml') then
      local filetype = filetype_for(bufnr)
      if filetype ~= vim.bo[bufnr].filetype then
        switch(bufnr, filetype)
      end
    end
  end
end

--- `:NanoCaml use`.
---@param choice string
---@return string? problem
function M.choose(choice)
  if not vim.list_contains(M.CHOICES, choice) then
    return ('There is no `use %s`; there are %s.'):format(choice, table.concat(M.CHOICES, ', '))
  elseif config.options.ocaml_files ~= nil and choice ~= policy() then
    return ('Your `setup` has `ocaml_files = %s`, which decides.'):format(config.options.ocaml_files)
  end
  remember(choice)
  M.review()
end

--- For `:checkhealth`.
---@return string
function M.describe()
  local source = config.options.ocaml_files ~= nil and 'the option `ocaml_files`' or '`:NanoCaml use`'
  local other = other_servers.find()
  if policy() == 'always' or policy() == 'never' then
    return ('`.ml` files are %s served, as %s says.'):format(policy(), source)
  elseif other then
    return ('`.ml` files are left to %s. `:NanoCaml use` takes them.'):format(other)
  end
  return '`.ml` files are served, as no other OCaml server is set up.'
end

return M
