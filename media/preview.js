// Shows what the extension sends; client/src/preview-page.ts has the types of the messages.
/* global acquireVsCodeApi, document, window */
const vscode = acquireVsCodeApi();
const main = document.querySelector('main');
let scroll = vscode.getState()?.scroll;

function sentence(text) {
  return Object.assign(document.createElement('p'), { className: 'remark', textContent: text });
}

window.addEventListener('message', ({ data }) => {
  if ('html' in data) main.innerHTML = data.html;
  else main.replaceChildren(sentence(data.message));
  // A page that was hidden comes back where it was.
  if (scroll) window.scrollTo(0, scroll);
  scroll = undefined;
  vscode.postMessage({ showing: main.querySelector('h1 .name')?.textContent ?? '' });
});

window.addEventListener('scroll', () => vscode.setState({ scroll: window.scrollY }));

// VS Code restores only a panel that has a state.
vscode.setState({ scroll });
vscode.postMessage({ loaded: true });
