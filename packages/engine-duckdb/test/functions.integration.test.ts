import { functions } from "../../engine/test/rendering/functions.ts";
import { Sandbox } from "./sandbox.ts";

functions(await Sandbox.open());
