import { expressions } from "../../../engine/test/rendering/expressions.ts";
import { Sandbox } from "./sandbox.ts";

expressions(new Sandbox());
