// The player of an exported run. Text from the program only ever becomes text nodes;
// the one markup that is parsed is the SVG that the exporter has drawn and escaped.

const $ = id => document.getElementById(id);
const number = n => n.toLocaleString("en");

function element(tag, className, ...children) {
	const made = document.createElement(tag);
	if (className) made.className = className;
	for (const child of children) made.append(child);
	return made;
}

function shape(tag, attributes) {
	const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
	for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
	return made;
}

const pieces = list => (list ?? []).map(piece => element("span", piece.class, piece.text));

async function unpack() {
	const text = atob($("run").dataset.gzip.replaceAll("-", "+").replaceAll("_", "/"));
	const bytes = new Blob([Uint8Array.from(text, c => c.charCodeAt(0))]);
	return new Response(bytes.stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const run = await unpack().catch(error => {
	$("notice").textContent = "The run cannot be read. The file is damaged, or this browser dates from before 2023.";
	throw error;
});
const last = run.steps.length - 1;

// The lists at the cursor. Doing a splice turns it into the splice that undoes it.

const lists = {};
let at = -1;

function flip(step) {
	for (const [name, splices] of Object.entries(step.splices)) {
		step.splices[name] = splices.map(([where, going, ...coming]) => {
			const list = lists[name] ?? [];
			lists[name] = list.slice(0, where).concat(coming, list.slice(where + going));
			return [where, coming.length].concat(list.slice(where, where + going));
		}).reverse();
	}
}

const items = name => (lists[name] ?? []).map(n => run.items[n]);

function seek(to) {
	to = Math.max(0, Math.min(to, last));
	const next = to === at + 1;
	while (at < to) flip(run.steps[++at]);
	while (at > to) flip(run.steps[at--]);
	show();
	keepInSight(view.nodes.find(node => node.id === run.steps[at].active));
	if (next) travel();
}

// The network.

let view, picture, marks, token, trip, frame, selected = 0, followed = 0;

function showNetwork(step) {
	if (view !== run.views[step.view]) {
		view = run.views[step.view];
		$("network").innerHTML = view.svg;
		$("about").textContent = view.about;
		picture = $("network").firstElementChild;
		for (const node of view.nodes) {
			const [x, y, width, height] = node.box;
			node.target = shape("rect", {class: "target", "data-node": node.id, x: x - 7, y: y - 7, width: width + 14, height: height + 14, rx: 10});
			node.target.append(shape("title", {}));
			node.target.firstChild.textContent = `${node.name} ${node.test}`;
			picture.append(node.target);
		}
		picture.append(marks = shape("g", {class: "marks"}), token = shape("g", {class: "marks", id: "token"}));
		fit();
	}
	trip?.cancel();
	marks.innerHTML = items("marks").join("");
	token.innerHTML = items("token").join("");
	for (const node of view.nodes) node.target.classList.toggle("selected", node.id === selected);
}

// travel moves the token along the line that leads to where it is drawn.
function travel() {
	const [line, ...parts] = token.children;
	if (!line || matchMedia("(prefers-reduced-motion)").matches) return;
	const body = shape("g", {}), length = line.getTotalLength(), end = line.getPointAtLength(length);
	body.append(...parts);
	token.append(body);
	trip = body.animate(Array.from({length: 13}, (_, i) => {
		const point = line.getPointAtLength(length * i / 12);
		return {translate: `${point.x - end.x}px ${point.y - end.y}px`};
	}), {duration: timer ? Math.min(600 / rate(), 900) : 250, easing: "ease-out"});
}

function look(x, y, width, height) {
	frame = {x, y, width, height};
	picture.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
}

function keepInSight(node) {
	if (!node) return;
	const pane = $("network").getBoundingClientRect(), box = node.target.getBoundingClientRect(), [x, y, width, height] = node.box;
	if (box.left < pane.left || box.right > pane.right || box.top < pane.top || box.bottom > pane.bottom) {
		look(x + (width - frame.width) / 2, y + (height - frame.height) / 2, frame.width, frame.height);
	}
}

function fit() {
	const greatestZoom = 1.4, width = +picture.getAttribute("width"), height = +picture.getAttribute("height");
	const wide = Math.max(width, $("network").clientWidth / greatestZoom);
	look((width - wide) / 2, 0, wide, height);
}

function zoom(factor, x = frame.x + frame.width / 2, y = frame.y + frame.height / 2) {
	const scale = picture.getScreenCTM().a * factor;
	if (factor > 1 ? scale > 6 : scale < 0.05) return;
	look(x - (x - frame.x) / factor, y - (y - frame.y) / factor, frame.width / factor, frame.height / factor);
}

function select(id) {
	selected = id;
	show();
}

function selectNeighbour(by) {
	const from = view.nodes.findIndex(node => node.id === followed), count = view.nodes.length;
	if (count > 0) select(view.nodes[(Math.max(from, 0) + by + count) % count].id);
}

let dragged = 0;
$("network").addEventListener("pointerdown", () => dragged = 0);
$("network").addEventListener("pointermove", event => {
	if (event.buttons !== 1) return;
	const scale = picture.getScreenCTM().a;
	dragged += Math.hypot(event.movementX, event.movementY);
	look(frame.x - event.movementX / scale, frame.y - event.movementY / scale, frame.width, frame.height);
});
$("network").addEventListener("click", event => dragged < 5 && select(+event.target.dataset.node || 0));
$("network").addEventListener("wheel", event => {
	const {x, y} = new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM().inverse());
	event.preventDefault();
	zoom(Math.exp(-event.deltaY / 500), x, y);
}, {passive: false});

// The tables.

const markClasses = ["", "came", "went"], markSigns = ["", "+", "−"];

function reveal(body, row) {
	if (!row) return;
	const top = row.offsetTop + row.offsetParent?.offsetTop, spare = 24;
	body.scrollTop = Math.min(Math.max(body.scrollTop, top + row.offsetHeight + 4 - body.clientHeight), top - spare);
}

function tableRow(row, lead) {
	const made = element("tr", markClasses[row.mark], element("td", "", markSigns[row.mark ?? 0]));
	if (lead) made.append(element("td", "muted", lead));
	for (const cell of row.cells ?? []) made.append(Object.assign(element("td", "variable", cell), {title: cell}));
	made.append(element("td", "", ...pieces(row.text).concat(row.text[0].text ? [] : "\n")));
	if (row.node) {
		made.classList.add("linked");
		made.onclick = () => select(row.node);
	}
	return made;
}

// fill puts a list into a section, unless it is there already, and returns the section's body if it did.
function fill(section, name, title, about, content) {
	if (section.list === lists[name] && section.firstChild) return null;
	const scrolled = section.lastChild?.scrollTop ?? 0, body = element("div", "body", ...content());
	section.list = lists[name];
	section.replaceChildren(element("h2", "", title, element("small", "", about)), body);
	body.scrollTop = scrolled;
	return body;
}

function showTable(section, name) {
	const [head, ...rows] = items(name), agenda = name === "agenda";
	const body = fill(section, name, `${head.title} · ${number(head.size)}`, agenda && head.note || "", () => {
		if (rows.length === 0) return [element("p", "", agenda ? "No rule is ready to fire." : head.note ?? "Empty.")];
		const table = element("table", "", ...rows.map((row, i) => tableRow(row, agenda ? `${i + 1}.` : row.lead)));
		if (head.columns) table.prepend(element("tr", "", ...["", ...head.columns, "facts"].map(title => element("th", "", title))));
		if (!head.omitted) return [table];
		const rest = element("p", "", `This page leaves out ${number(head.omitted)} ${agenda ? "later" : "older"} ${head.omitted > 1 ? "rows" : "row"}.`);
		return agenda ? [table, rest] : [rest, table];
	});
	if (body && !agenda) reveal(body, [...body.querySelectorAll(".came, .went")].at(-1));
}

const anyNode = new Map(run.views.flatMap(each => each.nodes).map(node => [node.id, node]));
const memories = [0, 1, 2].map(() => $("memories").appendChild(element("section")));

function showNode(step) {
	followed = [selected, step.active, followed, view.nodes[0]?.id].find(id => anyNode.has(id));
	const node = anyNode.get(followed);
	$("kind").textContent = node?.name ?? "Node";
	$("how").textContent = selected ? "selected" : "following the token";
	$("release").hidden = !selected;
	$("role").replaceChildren(node?.role ?? "", element("span", "name", node?.test ?? ""));
	memories.forEach((section, i) => {
		const length = lists[`${followed}.${i}`]?.length;
		section.hidden = !length;
		section.style.flexGrow = Math.min(Math.max(length, 3), 9) + 1;
	});
	memories.forEach((section, i) => section.hidden || showTable(section, `${followed}.${i}`));
}

function showConsole() {
	const most = 1000, lines = items("console");
	const body = fill($("console"), "console", "Output", lines.length > most ? `the last ${number(most)} lines` : "", () =>
		[lines.length > 0 ? element("table", "", ...lines.slice(-most).map(line => tableRow(line))) : element("p", "", "Nothing yet.")]);
	if (body) body.scrollTop = body.scrollHeight;
}

// The source.

let source, lit = [];

function showSource([file, start, end]) {
	const wanted = run.sources?.[file - 1] ?? source ?? run.sources?.[0];
	if (source !== wanted) {
		source = wanted;
		const table = element("table");
		source.lines.forEach((line, i) => {
			const spans = pieces(line), row = element("tr", "", element("td"), element("td", "", i + 1), element("td"));
			line.forEach((piece, j) => row.lastChild.append(piece.span = spans[j]));
			table.append(row);
		});
		$("file").textContent = source.name;
		$("source").replaceChildren(table, source.omitted ? element("p", "", `This page leaves out ${number(source.omitted)} more lines.`) : "");
	}
	lit[0]?.closest("tr").firstChild.replaceChildren();
	for (const span of lit) span.classList.remove("now");
	lit = file ? source.lines.flat().filter(({at = 0}) => start <= at && at < end).map(piece => piece.span) : [];
	for (const span of lit) span.classList.add("now");
	lit[0]?.closest("tr").firstChild.append("▶");
	reveal($("source"), lit.at(-1)?.closest("tr"));
	reveal($("source"), lit[0]?.closest("tr"));
}

function show() {
	const step = run.steps[at];
	showNetwork(step);
	showNode(step);
	showTable($("facts"), "facts");
	showTable($("agenda"), "agenda");
	showConsole();
	showSource(step.span);
	$("narration").replaceChildren(...pieces(items("narration")[0]));
	$("place").replaceChildren(element("b", "", `Cycle ${number(step.cycle)}`), ` · step ${number(run.first + at)} of ${number(run.first + last)}`);
	$("timeline").value = at;
	[...$("phases").children].forEach((phase, i) => phase.classList.toggle("now", step.phase === i + 1));
	for (const id of ["start", "back"]) $(id).setAttribute("aria-disabled", at === 0);
	for (const id of ["forward", "end"]) $(id).setAttribute("aria-disabled", at === last);
}

// The controls.

const rates = [0.25, 0.5, 1, 2, 5, 10, 30], byCycle = 3;
const rate = () => rates[$("speed").value];
let unit = 0, timer = 0;

function neighbour(direction, by = unit) {
	if (by === 0) return at + direction;
	const stops = run.stops[by - 1].map(step => step - run.first);
	return (direction > 0 ? stops.find(stop => stop > at) : stops.findLast(stop => stop < at)) ?? at;
}

function play(playing) {
	clearTimeout(timer);
	timer = 0;
	if (playing) {
		timer = setTimeout(() => play(true), 1000 / rate());
		seek(at === last ? 0 : neighbour(1));
		if (at === last) return play(false);
	}
	$("play").classList.toggle("playing", playing);
	$("play").lastChild.textContent = playing ? "Pause" : "Play";
}

function go(to) {
	play(false);
	if (to !== at && 0 <= to && to <= last) seek(to);
}

function setUnit(to) {
	unit = to;
	[...$("units").children].forEach((button, i) => button.setAttribute("aria-pressed", i === unit));
}

function changeSpeed(by) {
	$("speed").value = +$("speed").value + by;
	$("rate").textContent = `${rate()}/s`;
}

const actions = {
	start: () => go(0), back: () => go(neighbour(-1)), play: () => play(!timer), forward: () => go(neighbour(1)), end: () => go(last),
	larger: () => zoom(1.25), smaller: () => zoom(0.8), fit, release: () => select(0),
	theme: () => document.documentElement.classList.toggle("dark"),
};
const keys = {
	Home: actions.start, End: actions.end, " ": actions.play, Escape: actions.release, t: actions.theme, T: actions.theme,
	ArrowLeft: event => go(neighbour(-1, event.shiftKey ? byCycle : unit)), PageUp: actions.back,
	ArrowRight: event => go(neighbour(1, event.shiftKey ? byCycle : unit)), PageDown: actions.forward,
	ArrowUp: () => selectNeighbour(-1), ArrowDown: () => selectNeighbour(1),
	"+": actions.larger, "=": actions.larger, "-": actions.smaller, 0: fit,
	"[": () => changeSpeed(-1), "]": () => changeSpeed(1),
};
for (const [id, action] of Object.entries(actions)) $(id).onclick = action;
[...$("units").children].forEach((button, i) => keys[i + 1] = button.onclick = () => setUnit(i));
$("speed").oninput = () => changeSpeed(0);
$("timeline").max = last;
$("timeline").oninput = event => go(+event.target.value);
addEventListener("resize", fit);
addEventListener("keydown", event => {
	const scrolls = event.target.matches?.(".body") && ["ArrowUp", "ArrowDown"].includes(event.key);
	if (event.ctrlKey || event.metaKey || event.altKey || scrolls || !Object.hasOwn(keys, event.key)) return;
	event.preventDefault();
	keys[event.key](event);
});
addEventListener("keyup", event => event.key === " " && event.preventDefault()); // or it would press the focused button too

function markCycles() {
	const cycles = run.steps[last].cycle - run.steps[0].cycle, apart = 0.04;
	const every = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000].find(n => cycles / n <= 16) ?? 10000;
	let previous = -1;
	run.steps.forEach((step, i) => {
		if (i === 0 || step.cycle === run.steps[i - 1].cycle || step.cycle % every !== 0 || i / last < previous + apart) return;
		previous = i / last;
		$("ticks").appendChild(element("span", "", step.cycle)).style.left = `${100 * previous}%`;
	});
}

for (const [light, dark] of Object.entries(run.dark)) {
	for (const paint of ["fill", "stroke"]) document.styleSheets[0].insertRule(`.dark #network [${paint}="${light}"] { ${paint}: ${dark} }`);
}
document.documentElement.classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
$("console").hidden = !run.steps.some(step => step.splices.console);
markCycles();
setUnit(0);
changeSpeed(0);
const seekLinked = () => seek((parseInt(location.hash.slice(1)) || 0) - run.first);
addEventListener("hashchange", seekLinked);
seekLinked();
