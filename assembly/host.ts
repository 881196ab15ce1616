// What the core imports from src/engine/.

/** Calls the function that the host has registered as `id`, with two arrays. */
export declare function callHost(id: i32, input: usize, output: usize): i32;
