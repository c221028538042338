// Joining what two tabs have typed into one file, cell by cell. A text file is one cell.

// Map a name for each cell, in order, to the cell.
export function cellsOf(content) {
  const cells = content.cells ?? [{ source: content }];
  const hasIds = new Set(cells.map(({ id }) => id)).size === cells.length;
  return new Map(cells.map((cell, index) => [
    `${hasIds ? cell.id : index} ${cell.cell_type}`,
    { ...cell, source: [cell.source].flat().join("").replace(/\r\n?/g, "\n") },
  ]));
}

export const contentOf = (model) => (model.cells ? model.toJSON() : model.toString());

export function sameText(one, other) {
  const text = (content) => JSON.stringify([...cellsOf(content).values()].map(({ source }) => source));
  return text(one) === text(other);
}

// Give `model` whatever `stored` has changed since `base`, but never in place of a change
// of its own. Return whether everything found room. Cells are edited where they stand,
// so that the cursor, the scroll and the live explorers stay.
export function merge(model, base, stored) {
  const [mine, theirs] = [contentOf(model), stored].map(cellsOf);
  const isEdited = (cells, key) => cells.get(key)?.source !== base.get(key)?.source;
  const keys = [...mine.keys()];
  const followsTheirs =
    `${keys}` === `${[...base.keys()]}` && keys.every((key) => theirs.has(key) || !isEdited(mine, key));
  const shared = model.sharedModel;

  if (followsTheirs && model.cells) {
    for (const key of keys.filter((key) => !theirs.has(key))) {
      shared.deleteCell(keys.indexOf(key));
      keys.splice(keys.indexOf(key), 1);
    }
    [...theirs].forEach(([key, cell], index) => {
      const place = keys.indexOf(key);
      if (place < 0) shared.insertCell(index, cell);
      else if (place !== index) shared.moveCell(place, index);
      if (place >= 0) keys.splice(place, 1);
      keys.splice(index, 0, key);
    });
    model.setMetadata("flexsector_edition", stored.metadata.flexsector_edition);
  }

  let isWhole = true;
  for (const [key, cell] of theirs) {
    if (!isEdited(theirs, key)) continue;
    const target = model.cells ? shared.cells[keys.indexOf(key)] : shared;
    if (target?.getSource() === cell.source) continue;
    if (target && !isEdited(mine, key)) {
      target.setSource(cell.source);
      target.setOutputs?.(cell.outputs);
      target.setAttachments?.(cell.attachments);
    } else isWhole = false;
  }
  return isWhole;
}
