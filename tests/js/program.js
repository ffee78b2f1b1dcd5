import { fileURLToPath } from "node:url";

export const program = process.env.EDIPC ?? fileURLToPath(new URL("../../build/edipc", import.meta.url));
