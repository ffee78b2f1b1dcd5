const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {import("vscode").ExtensionContext} context */
exports.activate = async (context) => {
  const settings = workspace.getConfiguration("edipc");
  const client = new LanguageClient(
    "edipc",
    { command: settings.get("path", "edipc"), args: ["lsp", ...settings.get("arguments", [])] },
    {
      documentSelector: [{ scheme: "file", language: "kmc" }],
      synchronize: {
        fileEvents: workspace.createFileSystemWatcher(
          "**/*.{kmc,kmi,csv,fxt,png,bmp,gif,jpg,tga,g16,i16,KMC,KMI,CSV,FXT,PNG,BMP,GIF,JPG,TGA,G16,I16}"),
      },
    });
  context.subscriptions.push(client);
  await client.start();
};
