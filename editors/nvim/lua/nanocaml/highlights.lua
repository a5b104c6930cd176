--- The highlight groups. Each is a default, which a colour scheme or the user can replace.
local M = {}

local LINKS = {
  NanoCamlResult = 'Comment',
  NanoCamlOutput = 'String',
  NanoCamlError = 'DiagnosticError',
  NanoCamlEvaluated = 'LspReferenceText',
  NanoCamlEvaluation = 'DiagnosticInfo',
  NanoCamlNeverRan = 'DiagnosticWarn',
  NanoCamlScope = 'CursorLine',
  NanoCamlPointer = 'Search',
  NanoCamlRedex = 'Search',
  NanoCamlRule = 'Function',
  NanoCamlDiffers = 'DiagnosticWarn',
  ['@lsp.mod.captured.nanocaml'] = 'NanoCamlCaptured',
  ['@lsp.mod.unbound.nanocaml'] = 'NanoCamlUnbound',
}

function M.define()
  for name, link in pairs(LINKS) do
    vim.api.nvim_set_hl(0, name, { link = link, default = true })
  end
  vim.api.nvim_set_hl(0, 'NanoCamlReduct', { bold = true, default = true })
  for name, colour_of in pairs({ NanoCamlCaptured = 'DiagnosticWarn', NanoCamlUnbound = 'DiagnosticError' }) do
    local base = vim.api.nvim_get_hl(0, { name = colour_of, link = false })
    vim.api.nvim_set_hl(0, name, { fg = base.fg, ctermfg = base.ctermfg, bold = true, italic = true, default = true })
  end
end

return M
