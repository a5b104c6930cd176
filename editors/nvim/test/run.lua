--- Runs every `*_test.lua` beside this file: `nvim --clean -l run.lua [PART OF A NAME]`.
--- Each test gets a Neovim of its own, which finds `nanocaml` on the PATH.
local folder = vim.fs.dirname(vim.fn.fnamemodify(arg[0], ':p'))
package.path = folder .. '/?.lua;' .. package.path
local Editor = require('editor')

local passed, failed = 0, 0
for _, file in ipairs(vim.fn.glob(folder .. '/*_test.lua', false, true)) do
  for name, test in vim.spairs(dofile(file)) do
    if name:find(arg[1] or '', 1, true) then
      local editor = Editor.start(vim.fs.dirname(folder))
      local is_ok, failure = xpcall(function()
        test(editor)
        editor:expect_no_errors()
      end, debug.traceback)
      io.write(is_ok and 'ok      ' or 'FAILED  ', name, '\n', is_ok and '' or failure .. '\n')
      passed, failed = passed + (is_ok and 1 or 0), failed + (is_ok and 0 or 1)
      editor:stop()
    end
  end
end
io.write(('%d passed, %d failed\n'):format(passed, failed))
os.exit(passed > 0 and failed == 0 and 0 or 1)
