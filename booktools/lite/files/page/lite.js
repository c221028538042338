// Opened from a folder, the notebooks cannot start, so their links say what to do.
if (location.protocol === "file:") {
  for (const box of document.querySelectorAll(".run-in-browser")) {
    box.querySelector("a").addEventListener("click", (event) => {
      event.preventDefault();
      box.classList.add("needs-server");
      box.querySelector("span").innerHTML =
        "A browser cannot run the notebooks from a folder. Run <code>make serve</code> " +
        "in your copy of the book, or <code>python -m http.server</code> in the " +
        "folder that holds the site, and open the address that it prints.";
    });
  }
}
