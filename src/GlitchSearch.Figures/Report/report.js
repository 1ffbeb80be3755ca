'use strict';

// Numbers sort by value, "< 1e-12" and "1e-6, 3e-6" by their first. What has no value sorts last in either direction.
function keyOf(cell, isText) {
  const text = !cell || cell.colSpan > 1 ? '' : cell.textContent.trim();
  if (isText) return text || null;
  const number = parseFloat(text.replace(/^[<>] /, ''));
  return Number.isNaN(number) ? null : number;
}

function button(label, onClick) {
  const element = document.createElement('button');
  element.textContent = label;
  element.addEventListener('click', onClick);
  return element;
}

// Sorts, filters and pages one opening table. Only the rows of one page are in the document.
function enliven(table) {
  const pageRows = Number(table.dataset.pageRows);
  const body = table.tBodies[0];
  const heads = [...table.tHead.rows[0].cells];
  const inPipelineOrder = [...body.rows];
  const collator = new Intl.Collator('en', { numeric: true });
  const search = Object.assign(document.createElement('input'), { type: 'search', placeholder: 'Find a name', ariaLabel: 'Find a name' });
  const status = document.createElement('span');
  const previous = button('Previous', () => show(page - 1));
  const next = button('Next', () => show(page + 1));
  let sorted = inPipelineOrder;
  let page = 0;

  function show(wanted) {
    const hidden = new Set([...document.querySelectorAll('.tally input:not(:checked)')].map(box => box.id.slice('show-'.length)));
    const name = search.value.toLowerCase();
    const rows = sorted.filter(row => !hidden.has(row.dataset.verdict) && (!name || row.cells[0].textContent.toLowerCase().includes(name)));
    page = wanted;
    const visible = rows.slice(page * pageRows, (page + 1) * pageRows);
    visible.forEach(row => row.classList.remove('later'));
    body.replaceChildren(...visible);
    status.textContent = rows.length ? `${page * pageRows + 1} to ${page * pageRows + visible.length} of ${rows.length}` : 'None';
    previous.disabled = page === 0;
    next.disabled = (page + 1) * pageRows >= rows.length;
  }

  // A click sorts upwards, the next downwards, and the third gives the order of the pipeline back.
  function sortBy(column) {
    const order = { ascending: 'descending', descending: null }[heads[column].ariaSort];
    heads.forEach(head => head.removeAttribute('aria-sort'));
    sorted = inPipelineOrder;
    if (order !== null) {
      heads[column].ariaSort = order ?? 'ascending';
      const sign = order ? -1 : 1;
      const isText = column < 2 || heads[column].textContent === 'Same as';
      const compare = isText ? collator.compare : (a, b) => a - b;
      sorted = inPipelineOrder.map(row => ({ row, key: keyOf(row.cells[column], isText) }))
        .sort((a, b) => a.key === null || b.key === null ? (a.key === null) - (b.key === null) : sign * compare(a.key, b.key))
        .map(entry => entry.row);
    }
    show(0);
  }

  heads.forEach((head, column) => {
    head.replaceChildren(button(head.textContent, () => {}));
    head.addEventListener('click', () => sortBy(column));
  });
  search.addEventListener('input', () => show(0));
  document.querySelector('.tally')?.addEventListener('change', () => show(0));
  if (inPipelineOrder.length > pageRows) {
    const pager = Object.assign(document.createElement('p'), { className: 'pager' });
    pager.append(search, previous, status, next);
    table.parentElement.before(pager);
  }
  show(0);
}

// The markup is the report's own, in which every name is escaped.
function unfold() {
  const id = location.hash.slice(1);
  const folded = document.getElementById(`folded-${id}`);
  if (folded) {
    folded.outerHTML = folded.textContent;
    document.getElementById(id).scrollIntoView();
  }
}

document.querySelectorAll('table.overview').forEach(enliven);
addEventListener('hashchange', unfold);
unfold();
