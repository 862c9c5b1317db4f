// The slider that weighs one objective against the other.

function setUpPreference() {
  const slider = byId("weight");
  // Each end favours the objective that is best at that end of the chart, so the two move alike.
  const [leftName, rightName] =
    data.signs[0] > 0 ? data.objectives : [...data.objectives].reverse();
  const mirrored = (share) => (data.signs[0] > 0 ? 1 - share : share);

  function showWeighing(preference, alpha) {
    const position = mirrored(preference);
    slider.value = 100 * position;
    say("weight-left", `${weightPercent(1 - position)} ${leftName}`);
    say("weight-right", `${weightPercent(position)} ${rightName}`);
    const scaling = "Each objective is scaled by its range";
    say("weight-note", `${scaling}. Unscaled, z1 has the weight α = ${alpha}.`);
  }

  // The slider rests where the supported solutions on either side tie.
  function showUnpicked(frontier, index) {
    say("weight-left", leftName);
    say("weight-right", rightName);
    if (frontier.line(index)) return say("weight-note", "A line is not one of the run's routes.");
    const around = frontier.supportedAround(index).map((other) => frontier.weighings.get(other));
    slider.value = 100 * mirrored(Math.max(...around.map(({ preferences }) => preferences[0])));
    const standing = frontier.solutions[index].supported
      ? "It is on an edge: at one weight it ties with two corners, and one of those is picked."
      : `It is unsupported: nothing${frontier.found} beats it in both objectives, yet only a budget finds it.`;
    say("weight-note", standing);
  }

  slider.oninput = () => chooseAt([Number(mirrored(slider.value / 100).toFixed(3))]);
  watch(["shown", "preference"], () => {
    const { frontier, shown, chosen } = state;
    const [asked] = (shown === chosen && state.preference) || [];
    const isCorner = Boolean(frontier.solutions[shown]?.extreme);
    if (!isCorner) showUnpicked(frontier, shown);
    else if (asked === undefined) showWeighing(...frontier.weighings.get(shown).middle);
    else showWeighing(asked, frontier.sliderStops.get(asked).alpha);
    const none = isCorner ? "" : `no weighting picks ${named(shown)}`;
    const ends = ["weight-left", "weight-right"].map((id) => byId(id).textContent);
    slider.setAttribute("aria-valuetext", none || ends.join(", "));
    slider.classList.toggle("idle", !isCorner);
    say("weight-none", none);
  });
}
