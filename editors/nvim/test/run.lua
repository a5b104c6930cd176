--- Runs every `*_test.lua` beside this file: `nvim --clean -l run.lua [PART OF A NAME]`.
--- Each test gets a Neovim of its own, which finds `nanocaml` on the PATH.
local folder = vim.fs.dirname(vim.fn.fnamemodify(arg[0], ':p'))
package.path = folder .. '/?.lua;' .. package.path
local Editor = require('editor')

local passed, failed = 0, 0
for _, file in ipairs(vim.fn.glob(folder .. '/*_test.lua', false, true)) do
  for name, test in vim.spairs(dofile(file)) do
    if name:find(arg[1] or '', 1, true) then
      local is_ok, failure = xpcall(function()
        test(Editor.start())
        for _, editor in ipairs(Editor.running) do
          editor:expect_no_errors()
        end
      end, debug.traceback)
      io.write(is_ok and 'ok      ' or 'FAILED  ', name, '\n', is_ok and '' or failure .. '\n')
      passed, failed = passed + (is_ok and 1 or 0), failed + (is_ok and 0 or 1)
      io.flush()
      Editor.stop_all()
    end
  end
end
io.write(('Neovim %s: %d passed, %d failed\n'):format(vim.version(), passed, failed))
os.exit(passed > 0 and failed == 0 and 0 or 1)
