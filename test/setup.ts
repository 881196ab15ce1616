import fc from "fast-check";

// Seeded, so that every run tries the same inputs. SEED=n npm test tries others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
