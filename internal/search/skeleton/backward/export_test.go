package backward

// SearchWith lets small problems reach approximations, which Search uses only for
// large stars.
var SearchWith = search
