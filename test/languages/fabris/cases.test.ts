import { testCases } from "../../cases.ts";

testCases("fabris");
