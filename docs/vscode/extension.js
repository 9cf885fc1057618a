const { LanguageClient } = require("vscode-languageclient/node");

exports.activate = (context) => {
  const client = new LanguageClient("gsl", { command: "gsl", args: ["lsp"] }, { documentSelector: [{ language: "gsl" }] });
  context.subscriptions.push(client);
  return client.start();
};
