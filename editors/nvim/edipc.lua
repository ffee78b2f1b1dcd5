-- Starts edipc's language server for .kmc and .kmi files. Copy this into ~/.config/nvim/plugin/.

---@type integer|nil
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.[kK][mM][cCiI]",
  callback = function(event)
    client = client or vim.lsp.start_client({ name = "edipc", cmd = { "edipc", "lsp" }, root_dir = vim.fn.getcwd() })
    vim.bo[event.buf].filetype = "kmc"
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo[event.buf].tagfunc = "v:lua.vim.lsp.tagfunc"
    vim.lsp.buf_attach_client(event.buf, client)
  end,
})
