min
 x
st
 x >= 1.5
general
 x
end
