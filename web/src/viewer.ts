// Shows the report's own pages within this page. The address's fragment names the one that is open.

const TYPES: Record<string, string> = { svg: 'image/svg+xml', csv: 'text/csv' };

function parse(page: string): Document {
  return new DOMParser().parseFromString(page, 'text/html');
}

/** The network's page; but if only one radar has a result, its own. */
function firstPage(index: string): string {
  const rows = [...parse(index).querySelectorAll<HTMLTableRowElement>('#radars tbody tr')];
  const fitted = rows.filter((row) => row.querySelector('td small'));
  return (fitted.length === 1 && fitted[0].querySelector('a')?.getAttribute('href')) || 'index.html';
}

/** The report escapes all text that came from files, so its markup can be taken as it is. */
export function showReport(report: Map<string, string>, container: HTMLElement): void {
  const home = firstPage(report.get('index.html') as string);
  let [shown, urls] = ['', [] as string[]];

  function relink(link: Element, page: string): void {
    const href = link.getAttribute('href') as string;
    const path = new URL(href, `file:///${page}`).pathname.slice(1);
    if (href.startsWith('#')) return;
    if (path.endsWith('.html')) {
      link.setAttribute('href', `#${path}`);
      return;
    }
    const url = URL.createObjectURL(new Blob([report.get(path) ?? ''], { type: TYPES[path.slice(-3)] }));
    urls.push(url);
    link.setAttribute('href', url);
    link.setAttribute('download', path.split('/').slice(1).join('-') || path);
  }

  function open(page: string): void {
    if (page === shown) return;
    for (const url of urls) URL.revokeObjectURL(url);
    [shown, urls] = [page, []];
    const source = parse(report.get(page) as string);
    for (const link of source.querySelectorAll('a[href]')) relink(link, page);
    container.replaceChildren(...source.querySelectorAll('head > style, main'));
    // A script that came from a parser does not run, but a new one does.
    for (const script of container.querySelectorAll('script'))
      script.replaceWith(Object.assign(document.createElement('script'), { text: script.text }));
  }

  history.replaceState(null, '', location.pathname + location.search);
  open(home);
  window.onhashchange = () => {
    const target = location.hash.slice(1) || home;
    // Any other fragment is a section of the network's page.
    open(report.has(target) ? target : 'index.html');
    (document.getElementById(target) ?? container).scrollIntoView();
  };
}
