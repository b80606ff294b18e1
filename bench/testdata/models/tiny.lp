max
 5 x + 4 y
st
 6 x + 4 y <= 24
 x + 2 y <= 6
general
 x y
end
