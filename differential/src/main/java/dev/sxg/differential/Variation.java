package dev.sxg.differential;

import java.util.function.BiConsumer;

/** A named change to a draft, whose values come from the dice. */
record Variation(String name, BiConsumer<Draft, Dice> change) {}
