// Open the folds around whatever a link leads to, which not every browser does itself.
(() => {
  const unfold = () => {
    const target = document.querySelector(":target");
    for (let fold = target; (fold = fold?.parentElement.closest("details")); ) {
      fold.open = true;
    }
    if (target?.closest("details")) target.scrollIntoView();
  };
  addEventListener("hashchange", unfold);
  addEventListener("load", unfold);
})();
