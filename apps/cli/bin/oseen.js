#!/usr/bin/env node
import '../dist/oseen.js';
