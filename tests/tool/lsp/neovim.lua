-- Does what a user would do with main.ff3d, through Neovim's own commands.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "gave up waiting for " .. what)
end

local function shows(text)
  return function()
    return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n"):find(text, 1, true) ~= nil
  end
end

local function session()
  wait_for("the error", function() return #vim.diagnostic.get(0) == 1 end)
  local found = vim.diagnostic.get(0)[1]
  local marked = vim.fn.getline(2):sub(found.col + 1, found.end_col)
  assert(found.code == "E0301" and marked == "len([1])", vim.inspect(found))

  vim.ui.select = function(choices, _, choose) choose(choices[1]) end
  vim.api.nvim_win_set_cursor(0, { 2, 0 })
  vim.lsp.buf.code_action()
  wait_for("the fix", shows("forward(float(len([1])))"))
  wait_for("the error to go", function() return #vim.diagnostic.get(0) == 0 end)

  vim.fn.search("s);")
  vim.lsp.buf.definition()
  wait_for("the definition", function() return vim.fn.line(".") == 1 end)
  vim.lsp.buf.rename("side")
  wait_for("the new name", shows("forward(side)"))

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting
  format()
  wait_for("the formatting", shows("    forward(side);"))
  vim.cmd("write")
end

local succeeded, problem = pcall(session)
if not succeeded then
  io.stderr:write(problem)
end
vim.cmd(succeeded and "quitall" or "cquit")
