#!/usr/bin/env node
import { load } from "./load";

load("command.js");
