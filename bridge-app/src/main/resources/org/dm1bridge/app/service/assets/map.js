// Follows the map's links and sends its forms without a reload, and adds the keys. The server renders everything.
(() => {
  const one = (selector, within = document) => within.querySelector(selector);
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const parse = (html) => new DOMParser().parseFromString(html, 'text/html');
  const say = (text) => { one('#announce').textContent = text.replace(/\s+/g, ' ').trim(); };
  const rows = () => all('.map-row');
  const currentRow = () => one('.map-row[tabindex="0"]');

  // Steps run in turn, so that a key pressed during a save acts on the field that comes next.
  let queue = Promise.resolve();
  const inTurn = (step) => { queue = queue.then(step).catch(fail); };

  function fail(error) {
    one('#failed')?.remove();
    const notice = Object.assign(document.createElement('p'), { id: 'failed', className: 'map-saved' });
    notice.textContent = error instanceof TypeError ? 'The service did not answer. Try again.' : error.message;
    notice.setAttribute('role', 'alert');
    one('#saved')?.remove();
    one('#map').append(notice);
  }

  async function ask(address, part, body) {
    const response = await fetch(address, { method: body ? 'POST' : 'GET', body, headers: { 'X-Part': part } });
    const page = parse(await response.text());
    if (!one('#map, #editor, #offers', page)) {
      throw new Error(response.ok ? 'This page is out of date, or you were signed out. Reload it.' : one('main p', page)?.textContent || 'That did not work.');
    }
    return { page, response };
  }

  const settings = () => JSON.stringify(all('.map-settings :is(input, select)').map((control) => [control.value, control.checked]));
  let settingsAtFirst;
  const isEdited = () => Boolean(one('#editor')) && (one('#editor').dataset.unsaved === 'true' || settings() !== settingsAtFirst);

  // Whether the editor may go: it holds nothing new, or that was saved or given up.
  async function mayLeaveEditor() {
    if (!isEdited()) return true;
    const dialog = one('#unsaved');
    one('#unsaved-field').textContent = one('.map-row.open .map-field strong').textContent;
    dialog.returnValue = '';
    dialog.showModal();
    await new Promise((closed) => { dialog.addEventListener('close', closed, { once: true }); });
    if (dialog.returnValue === 'save') await press(one('#editor [name=save]'));
    return dialog.returnValue === 'discard' || !one('#editor');
  }

  async function leave(address, body, edge) {
    if (await mayLeaveEditor()) await load(address, body, edge);
  }

  async function load(address, body, edge) {
    const map = one('#map');
    map.setAttribute('aria-busy', 'true');
    const working = Object.assign(document.createElement('p'), { className: 'map-saved' });
    working.textContent = body && (body.has('save') || !body.has('field')) ? 'Saving…' : 'Loading…';
    const slow = setTimeout(() => { map.append(working); say(working.textContent); }, 200);
    // What is typed while the answer is on its way would be lost with the old editor.
    all('.map-settings input', map).forEach((input) => { input.readOnly = true; });
    try {
      const { page, response } = await ask(address, 'page', body);
      const scrolled = one('.map-forms ul').scrollTop;
      all('[autofocus]', page).forEach((element) => element.removeAttribute('autofocus'));
      map.replaceWith(one('#map', page));
      one('#version')?.replaceWith(one('#version', page));
      one('.map-forms ul').scrollTop = scrolled;
      if (!body || response.redirected) {
        history[body ? 'replaceState' : 'pushState'](null, '', response.url);
      }
      arrive(true, edge);
    } finally {
      clearTimeout(slow);
      working.remove();
      all('.map-settings input', map).forEach((input) => { input.readOnly = false; });
      map.removeAttribute('aria-busy');
    }
  }

  // Puts the focus where the work goes on, and says what happened.
  function arrive(moveFocus, edge) {
    one('#map-keys').hidden = false;
    all('[data-without-script]').forEach((element) => { element.hidden = true; });
    const named = rows().find((row) => row.dataset.name === one('#map').dataset.focus);
    const row = named || rows().at(edge === 'last' ? -1 : 0);
    makeCurrent(row);

    const editor = one('#editor');
    settingsAtFirst = settings();
    if (editor) {
      const wanted = editor.dataset.refused ? '#agreed, [aria-invalid=true], #verdict'
        : editor.dataset.picked === 'true' ? '#unit, #c-0, [name=save]' : '#q';
      wanted.split(', ').map((selector) => one(selector, editor)).find(Boolean).focus({ preventScroll: true });
      row.scrollIntoView({ block: 'start' });
      say(one('#verdict').textContent + (editor.dataset.picked === 'true' ? all('.map-chosen strong').map((target) => target.textContent).join(', ') : ''));
      if (one('#preview').dataset.pending === 'true') preview(Boolean(editor.dataset.refused));
    } else if (moveFocus || named) {
      (one('#refused') || row || one('#next-form') || one('#map-fields')).focus();
      say(one('#saved') ? `${one('#saved span').textContent} ${one('#map-standing').textContent}`
        : `${one('#map-title').textContent}: ${one('#map-counts').textContent || 'no fields'}`);
    }
  }

  // The list is one tab stop, followed by the buttons of the field that is current.
  function makeCurrent(current) {
    for (const row of rows()) {
      row.tabIndex = row === current ? 0 : -1;
      all('.map-actions :is(a, button), .map-target a', row).forEach((control) => { control.tabIndex = row.tabIndex; });
    }
  }

  let previews = 0;
  async function preview(keepVerdict) {
    const editor = one('#editor');
    if (!editor) return;
    const turn = ++previews;
    one('#preview').setAttribute('aria-busy', 'true');
    try {
      const { page } = await ask(editor.getAttribute('action'), 'preview', new URLSearchParams(new FormData(editor)));
      if (turn !== previews || !editor.isConnected) return;
      for (const live of all('[data-live]', editor)) {
        const fresh = page.getElementById(live.id);
        const stays = live.id === 'verdict' && (keepVerdict || live.contains(document.activeElement));
        if (fresh && !stays && (live.id === 'preview' || fresh.innerHTML !== live.innerHTML)) live.replaceWith(fresh);
      }
      for (const control of all('[aria-invalid]', editor)) {
        control.setAttribute('aria-invalid', page.getElementById(control.id)?.getAttribute('aria-invalid') ?? 'false');
      }
      if (!keepVerdict) say(all('.map-note, #verdict, #preview-said', editor).map((note) => note.textContent).join(' '));
    } catch (error) {
      fail(error);
    }
  }

  let searches = 0;
  async function search() {
    const editor = one('#editor');
    if (!editor) return;
    const turn = ++searches;
    const query = new URLSearchParams({ field: editor.elements.field.value, q: one('#q').value });
    const { page } = await ask(`${one('#map').dataset.base}/search?${query}`, 'offers');
    if (turn === searches && editor.isConnected) {
      const hadFocus = one('#offers').contains(document.activeElement);
      one('#offers').replaceWith(one('#offers', page));
      if (hadFocus) one('#offers [name=pick]').focus();
      say(`${one('#offers-said').textContent}. First: ${one('#offers [name=pick]').textContent}`);
    }
  }

  function press(control, edge) {
    if (!control) return undefined;
    return control.href ? leave(control.href, null, edge) : send(control.form, control);
  }

  function send(form, button) {
    const fields = new URLSearchParams(new FormData(form));
    if (button?.name) fields.set(button.name, button.value);
    const action = form.getAttribute('action');
    if (form.id === 'editor') return load(action, fields);
    return form.method === 'get' ? leave(`${action}?${fields}`) : leave(action, fields);
  }

  function move(step) {
    const next = rows()[rows().indexOf(currentRow()) + step];
    return next ? next.focus() : press(one(`.pager [rel=${step > 0 ? 'next' : 'prev'}]`), step > 0 ? 'first' : 'last');
  }

  const inRow = (selector) => currentRow() && one(selector, currentRow());
  const listKeys = {
    ArrowDown: () => move(1), j: () => move(1), ArrowUp: () => move(-1), k: () => move(-1),
    a: () => (inRow('[name=accept], [data-keep]') ? press(inRow('[name=accept], [data-keep]')) : move(1)),
    r: () => press(inRow('[name=reject]')),
    '/': () => (inRow('#q') ? one('#q').focus() : press(inRow('[data-open]'))),
    u: () => press(one('#saved button')),
    f: () => one('#find').select(),
    n: () => press(one('#next-form')),
  };

  let timer;
  const soon = (work, delay) => { clearTimeout(timer); timer = setTimeout(work, delay); };

  function editorKey(event) {
    const { key, target } = event;
    const picks = all('#offers [name=pick]');
    const at = picks.indexOf(target.closest('#offers li')?.firstElementChild);
    if (key === 'Escape') {
      inTurn(() => press(one('#close')));
    } else if (key === 'Enter' && target.id === 'q' && !event.ctrlKey && !event.metaKey) {
      clearTimeout(timer);
      inTurn(async () => { await search(); one('#offers [name=pick]')?.focus(); });
    } else if (key === 'Enter' && (event.ctrlKey || event.metaKey || target.matches('input, select'))) {
      inTurn(() => press(one('#editor [name=save]')));
    } else if (key === 'ArrowDown' && (target.id === 'q' || at >= 0)) {
      picks[at + 1]?.focus();
    } else if (key === 'ArrowUp' && at >= 0) {
      (picks[at - 1] || one('#q')).focus();
    } else if (key === '/' && !target.matches('input, select')) {
      one('#q').select();
    } else {
      return;
    }
    event.preventDefault();
  }

  document.addEventListener('keydown', (event) => {
    const { key, target } = event;
    if (event.isComposing || event.altKey) return;
    if (target.closest('#editor')) {
      editorKey(event);
    } else if (key === 'Escape' && target.closest('#map')) {
      inTurn(() => (one('#close') ? press(one('#close')) : currentRow()?.focus()));
    } else if (!event.ctrlKey && !event.metaKey && !target.matches('input, select') && target.closest('#map')) {
      const opens = key === 'Enter' && target.matches('.map-row');
      const step = listKeys[opens ? '/' : key];
      // A key that is held down moves, and decides nothing.
      if (step && !(event.repeat && 'aru'.includes(key))) {
        event.preventDefault();
        inTurn(step);
      }
    }
  });

  document.addEventListener('focusin', ({ target }) => {
    const row = target.closest('.map-row');
    if (row && row !== currentRow()) makeCurrent(row);
  });
  document.addEventListener('click', (event) => {
    const link = event.target.closest('#map a[data-swap]');
    if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
      event.preventDefault();
      // Cancel says by itself that the edits are to go.
      inTurn(() => (link.id === 'close' ? load(link.href) : leave(link.href)));
    }
  });
  document.addEventListener('submit', (event) => {
    const { target: form, submitter } = event;
    if (!form.closest('#map')) return;
    event.preventDefault();
    if (submitter?.name === 'useUnit') {
      one('#unit').value = submitter.value;
      preview();
    } else {
      inTurn(() => (submitter?.name === 'search' ? search() : form.isConnected && send(form, submitter)));
    }
  });
  document.addEventListener('input', ({ target }) => {
    if (target.id === 'q') {
      soon(() => search().catch(fail), 120);
    } else if (target.closest('.map-settings')) {
      soon(() => preview(), target.matches('select, [type=checkbox]') ? 60 : 400);
    }
  });
  addEventListener('beforeunload', (event) => { if (isEdited()) event.preventDefault(); });
  addEventListener('popstate', () => { if (!location.hash) location.reload(); });

  arrive(false);
})();
