package backward

// SearchWithStride lets small problems reach approximations, which Search uses
// only for large stars.
var SearchWithStride = search
