// Finds a spot on the stage for each track.

const MOST_IN_A_RING = 24;

// findSpots returns {spots, places, radius}: a spot for each track, or none for one that is left out, and the platform's places.
function findSpots(trace, tracks, staged, box) {
  const onPlatform = trace.edges.length > 0 && tracks.byHost.size > 0;
  const homeOf = i => onPlatform ? trace.homes[tracks.all[i].host] ?? NONE : NONE;
  const groups = Map.groupBy(staged, homeOf);
  const places = onPlatform ? trace.places.map(place => ({...place})) : [];
  const elsewhere = {name: "", x: 0, y: Math.max(0, ...places.map(place => place.y)) + 1};
  const everywhere = groups.has(NONE) ? [...places, elsewhere] : places;
  const crowded = [...groups.values()].some(members => members.length > 1);
  const reach = spread(everywhere, box, crowded);

  const spots = [];
  let radius = Math.min(box.width, box.height) / 9;
  for (const [home, members] of groups) {
    const place = places[home] ?? elsewhere;
    const area = everywhere.length === 1 ? box : {width: 2 * reach, height: 2 * reach};
    const {offsets, room} = members.length <= MOST_IN_A_RING ? inRing(members.length, area) : inGrid(members.length, area);
    members.forEach((track, i) => {
      spots[track] = {x: place.x + offsets[i].x, y: place.y + offsets[i].y};
    });
    place.members = members.length;
    radius = Math.min(radius, room);
  }
  return {spots, places, reach, radius: Math.max(1, radius)};
}

// spread moves places into a box, and returns how far around each there is room.
function spread(places, box, crowded) {
  const side = Math.min(box.width, box.height);
  const margin = side * (crowded ? 0.5 / Math.sqrt(places.length + 2) : 0.12);
  for (const [axis, start, length] of [["x", box.left, box.width], ["y", box.top, box.height]]) {
    const values = places.map(place => place[axis]);
    const low = Math.min(...values);
    const range = Math.max(...values) - low;
    const used = Math.min(length, 1.25 * side) - 2 * margin;
    for (const place of places) {
      place[axis] = start + length / 2 + (range > 0.2 ? used * ((place[axis] - low) / range - 0.5) : 0);
    }
  }

  let reach = margin;
  places.forEach((a, i) => places.slice(0, i).forEach(b => {
    reach = Math.min(reach, 0.42 * Math.hypot(a.x - b.x, a.y - b.y));
  }));
  return Math.max(3, reach);
}

// inRing and inGrid return offsets from the middle of an area, and the radius that each disc has room for.
function inRing(count, area) {
  const outer = Math.min(area.width, area.height) / 2;
  if (count === 1) {
    return {offsets: [{x: 0, y: 0}], room: outer};
  }
  const room = outer * Math.min(0.23, 1.5 / count);
  const offsets = Array.from({length: count}, (_, i) => {
    const angle = 2 * Math.PI * i / count - (count === 2 ? Math.PI / 2 : 0);
    return {x: (outer - room) * Math.sin(angle), y: -(outer - room) * Math.cos(angle)};
  });
  return {offsets, room};
}

function inGrid(count, area) {
  const columns = Math.ceil(Math.sqrt(count * area.width / area.height));
  const rows = Math.ceil(count / columns);
  const step = Math.min(area.width / columns, area.height / rows);
  const offsets = Array.from({length: count}, (_, i) => ({
    x: step * (i % columns - (columns - 1) / 2),
    y: step * (Math.floor(i / columns) - (rows - 1) / 2),
  }));
  return {offsets, room: 0.4 * step};
}
