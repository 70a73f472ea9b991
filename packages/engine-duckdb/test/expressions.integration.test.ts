import { expressions } from "../../engine/test/rendering/expressions.ts";
import { Sandbox } from "./sandbox.ts";

expressions(await Sandbox.open());
