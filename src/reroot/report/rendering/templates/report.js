// The page reads without this script, which only opens and closes what is folded.
const contents = document.getElementById("the-contents");
const narrow = matchMedia("(max-width: 62rem)");
const fit = () => { contents.open = !narrow.matches; };
const unfold = (hash) => {
  const target = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (target?.matches("details")) target.open = true;
};
fit();
unfold(location.hash);
narrow.addEventListener("change", fit);
addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link) { fit(); unfold(link.hash); }
});
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll(".folded")) folded.open = true;
});
// The contents show the parts of the section that is being read.
const reading = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    contents.querySelector(`a[href="#${target.id}"]`).parentNode.classList.toggle("here", isIntersecting);
  }
}, { rootMargin: "-20% 0px -79% 0px" });
for (const part of document.querySelectorAll("main > [id]")) reading.observe(part);
