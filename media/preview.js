// Shows what the extension sends; client/src/preview-page.ts has the types of the messages.
/* global acquireVsCodeApi, document, window */
const vscode = acquireVsCodeApi();
const main = document.querySelector('main');
const FADE_MS = 2000;
let scroll = vscode.getState()?.scroll;
let pending;

function sentence(text) {
  return Object.assign(document.createElement('p'), { className: 'empty', textContent: text });
}

function show(content) {
  main.replaceChildren(content);
  main.classList.remove('stale');
  // A page that was hidden comes back where it was.
  if (scroll) window.scrollTo(0, scroll);
  scroll = undefined;
  vscode.postMessage({ showing: main.querySelector('h1 .name')?.textContent ?? '' });
}

window.addEventListener('message', ({ data }) => {
  const content =
    'html' in data ? Object.assign(document.createElement('template'), { innerHTML: data.html }).content : sentence(data.message);
  clearTimeout(pending);
  if (content.querySelector('h1') || !main.querySelector('h1')) return show(content);
  // Typing passes through errors, so the last page fades for a moment before it gives way to a message.
  main.classList.add('stale');
  pending = setTimeout(() => show(content), FADE_MS);
});

window.addEventListener('scroll', () => vscode.setState({ scroll: window.scrollY }));

// VS Code restores only a panel that has a state.
vscode.setState({ scroll });
vscode.postMessage({ loaded: true });
