package dev.tazza.console.keys;

import java.util.List;

/** What a key's page shows of its value: a window on it, and how the part in that window is stored. */
record Layout(Window.Contents contents, List<Drawing> drawings) {}
