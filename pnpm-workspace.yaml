packages:
  - packages/*
  - apps/*
  - tooling/*
  - examples

catalog:
  "@types/node": ^20.19.43
  fast-check: ^4.11.1
  ml-matrix: ^6.15.1
  typescript: ^7.1.2
  valibot: ^1.6.0
  vitest: ^4.1.12

# Both come with prebuilt binaries.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
