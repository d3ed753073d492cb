// A sample far down the list is opened with the page scrolled, which would hide the conclusion and its buttons.
export default function ({ parentElement: root, data: project }) {
  if (root.project === project) return;
  root.project = project;
  document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
}
