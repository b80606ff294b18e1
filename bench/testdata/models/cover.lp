min
 x + y + z
st
 x + y >= 1
 y + z >= 1
 x + z >= 1
binary
 x y z
end
