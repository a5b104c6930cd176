--- A derivation as an outline: each rule is a fold, with its premises indented under it.
local split = require('nanocaml.split')

local M = {}

--- A larger derivation opens with its deeper rules folded.
local MAX_OPEN_LINES = 40
local OPEN_LEVELS = 3

---@class nanocaml.Proof
---@field label string
---@field judgement string
---@field status 'proved'|'raised'|'unfinished'|'failing'
---@field range? lsp.Range
---@field premises nanocaml.Proof[]
---@field conditions { after: integer, text: string }[]
---@field elided boolean

--- Each row of the open derivation: its text, its value for 'foldexpr' and its source.
---@type { line: nanocaml.Line, fold: string|integer, range?: lsp.Range, is_failing?: boolean }[]
local rows = {}

---@param proof nanocaml.Proof
---@param depth integer
local function add_proof(proof, depth)
  local function guides(count)
    return { ('│ '):rep(count), 'NonText' }
  end
  local is_failing = proof.status == 'failing'
  local has_premises = #proof.premises + #proof.conditions > 0 or proof.elided
  table.insert(rows, {
    line = {
      guides(depth),
      { proof.judgement, is_failing and 'NanoCamlError' or nil },
      { ('  (%s)'):format(proof.label), 'NanoCamlRule' },
    },
    fold = has_premises and '>' .. depth + 1 or depth,
    range = proof.range,
    is_failing = is_failing,
  })
  local function add_text(text)
    table.insert(rows, { line = { guides(depth + 1), { text, 'Comment' } }, fold = depth + 1, range = proof.range })
  end
  for position = 0, #proof.premises do
    for _, condition in ipairs(proof.conditions) do
      if math.min(condition.after, #proof.premises) == position then
        add_text(condition.text)
      end
    end
    if proof.premises[position + 1] then
      add_proof(proof.premises[position + 1], depth + 1)
    end
  end
  if proof.elided then
    add_text('...')
  end
end

---@param answer table
local function add_footer(answer)
  local lines = {}
  for _, entry in ipairs(answer.tree.legend) do
    table.insert(lines, { { entry.name, 'NanoCamlRule' }, { ' = ' .. entry.text } })
  end
  for _, line in ipairs(answer.tree.output and vim.split('printed: ' .. answer.tree.output, '\n') or {}) do
    table.insert(lines, { { line, 'NanoCamlOutput' } })
  end
  if answer.error then
    table.insert(lines, { { 'error: ' .. answer.error.message, 'NanoCamlError' } })
  end
  if #lines > 0 then
    table.insert(lines, 1, {})
  end
  for _, line in ipairs(lines) do
    table.insert(rows, { line = line, fold = 0 })
  end
end

---@param lnum integer
function M.fold_of(lnum)
  return rows[lnum] and rows[lnum].fold or 0
end

function M.fold_text()
  local count = { ('  ⋯ %d more'):format(vim.v.foldend - vim.v.foldstart), 'Comment' }
  return vim.list_extend(vim.list_slice(rows[vim.v.foldstart].line), { count })
end

---@param answer table
---@param source nanocaml.Source
function M.open(answer, source)
  rows = {}
  if answer.tree.judgement then
    add_proof(answer.tree, 0)
  end
  add_footer(answer)

  local function range_at_cursor()
    return (rows[vim.fn.line('.')] or {}).range
  end
  local function toggle_fold()
    vim.cmd('silent! normal! za')
  end
  local function go_to_source()
    source.jump(range_at_cursor())
  end
  local function yank_latex()
    vim.fn.setreg(vim.v.register, answer.latex)
    vim.notify('NanoCaml: Yanked the derivation as LaTeX.')
  end
  local lines = vim.tbl_map(function(row)
    return row.line
  end, rows)
  local bufnr = split.open('derivation', lines, {
    { '<Tab>', 'fold', toggle_fold },
    { '<CR>', 'source', go_to_source },
    { 'gy', 'yank LaTeX', yank_latex },
  })

  local options = vim.wo[0][0]
  options.foldexpr = "v:lua.require'nanocaml.derivation'.fold_of(v:lnum)"
  options.foldtext = "v:lua.require'nanocaml.derivation'.fold_text()"
  options.foldmethod, options.foldenable, options.fillchars = 'expr', true, 'fold: ,eob: '
  options.winhighlight = 'Folded:Normal'
  options.foldlevel = #rows > MAX_OPEN_LINES and OPEN_LEVELS or 99
  for lnum, row in ipairs(rows) do
    if row.is_failing then
      vim.cmd(('normal! %dGzv'):format(lnum))
    end
  end

  local function point()
    source.point(range_at_cursor())
  end
  vim.api.nvim_create_autocmd('CursorMoved', { buffer = bufnr, callback = point })
  point()
end

return M
