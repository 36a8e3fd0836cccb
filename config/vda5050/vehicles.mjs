// Runs a fleet file's vehicles as the virtual vehicles of vda-5050-lib, and prints a line if two ever overlap.
//   node vehicles.mjs BROKER FLEET LAYOUT [TIME_LAPSE]
// Lines on standard input play a person: "S0001 manual", "S0001 put 4 3" (on that cell) and "S0001 automatic".
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import lib from "vda-5050-lib";

const [brokerUrl, fleetFile, layoutFile, timeLapse = "1"] = process.argv.slice(2);
if (!layoutFile) {
  console.error("Usage: node vehicles.mjs mqtt://127.0.0.1:1883 fleet.json store.json [TIME_LAPSE]");
  process.exit(2);
}

const fleet = JSON.parse(readFileSync(fleetFile, "utf8"));
const { width = 0.8, depth = 1.2 } = JSON.parse(readFileSync(layoutFile, "utf8")).cell ?? {};
const client = { interfaceName: fleet.interfaceName ?? "uagv", vdaVersion: "2.0.0", transport: { brokerUrl } };
const vehicles = fleet.vehicles.map(({ manufacturer, serialNumber, start: { nodeId, ...position } }) => new lib.AgvController(
  { manufacturer, serialNumber },
  client,
  { agvAdapterType: lib.VirtualAgvAdapter, publishVisualizationInterval: 0 },
  { initialPosition: { ...position, theta: 0, lastNodeId: nodeId }, vehicleSpeed: 1, timeLapse: Number(timeLapse), tickRate: 25 },
));
const person = new lib.MasterControlClient(client);
for (const each of [person, ...vehicles]) {
  await each.start();
}
console.log(`${vehicles.length} vehicles are online.`);

// A tenth of a cell is allowed for, as the gap between two that stand side by side.
const overlap = (a, b) => a.mapId === b.mapId && Math.abs(a.x - b.x) < 0.9 * width && Math.abs(a.y - b.y) < 0.9 * depth;
setInterval(() => {
  const places = vehicles.map(vehicle => vehicle.currentState.agvPosition);
  places.forEach((place, index) => {
    const other = places.findIndex(each => overlap(each, place));
    if (other < index) {
      console.log(`${vehicles[other].agvId.serialNumber} and ${vehicles[index].agvId.serialNumber} overlap at ${place.x}, ${place.y}.`);
    }
  });
}, 20);

function put(vehicle, column, row) {
  const place = { ...vehicle.currentState.agvPosition, x: (column - 1) * width, y: (row - 1) * depth, lastNodeId: `${column}_${row}` };
  const actionParameters = Object.entries(place).map(([key, value]) => ({ key, value }));
  const action = { actionId: randomUUID(), actionType: "initPosition", blockingType: "HARD", actionParameters };
  return person.publish(lib.Topic.InstantActions, vehicle.agvId, { instantActions: [action] });
}

for await (const line of createInterface({ input: process.stdin })) {
  const [name, verb, column, row] = line.trim().split(/\s+/);
  const vehicle = vehicles.find(each => each.agvId.serialNumber === name);
  if (vehicle && (verb === "manual" || verb === "automatic")) {
    vehicle.updateOperatingMode(verb.toUpperCase());
  } else if (vehicle && verb === "put" && Number.isInteger(Number(column)) && Number.isInteger(Number(row))) {
    await put(vehicle, Number(column), Number(row));
  } else {
    console.error('Give a serial number, and then "manual", "automatic" or "put X Y".');
  }
}
