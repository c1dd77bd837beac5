export const STYLE = `
:root { color-scheme: light dark; --faint: #5b6470; --rule: #d5d9df; --link: #1552a8; --pass: #17693a; --fail: #b3261e; --shade: #f4f6f8; }
@media (prefers-color-scheme: dark) {
  :root { --faint: #a4adb8; --rule: #3a4048; --link: #8ab8ff; --pass: #6fd394; --fail: #ff8a80; --shade: #1e2227; }
}
body { font: 16px/1.5 system-ui, sans-serif; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { margin-bottom: 0; font-size: 1.6rem; }
h2 { margin-top: 2rem; border-bottom: 1px solid var(--rule); font-size: 1.25rem; }
h3, h4 { margin: 1.2rem 0 0.3rem; font-size: 1rem; }
p, ul { margin: 0.3rem 0; }
a { color: var(--link); text-decoration: none; }
a:hover, a:focus { text-decoration: underline; }
article { margin: 1.2rem 0; }
article h3 { margin: 0; }
.statement, .rule { white-space: pre-wrap; font-family: "DejaVu Serif", "STIX Two Text", Cambria, serif; }
.statement { padding: 0.5rem 0.8rem; border-left: 3px solid var(--pass); background: var(--shade); font-size: 1.1rem; }
.failed .statement { border-color: var(--fail); }
.rule { margin-left: 1.5rem; }
.note { color: var(--faint); font-size: 0.9rem; font-weight: normal; }
.pass { color: var(--pass); }
.fail { color: var(--fail); }
.definition { margin: 0.7rem 0; }
:target { background: var(--shade); outline: 2px solid var(--link); outline-offset: 4px; }
`;
