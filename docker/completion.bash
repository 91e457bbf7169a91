# Bash completion for kerato and keratod. Where it offers nothing, file names are completed.
# Made by ./run docs references.
_kerato() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} offers=
    if [[ ${1##*/} == keratod ]]; then
        case $before in
        --data | --config | --listen | --workers | backup | add | remove | rotate) ;;
        user) offers="add list remove rotate" ;;
        *) offers="user backup config --listen --data --workers --config --admin --version --help" ;;
        esac
    else
        case $COMP_CWORD,${COMP_WORDS[1]},$word in
        1,*) offers="run preview validate presets render export shape sweep check fit tracks steady branch methods --version --help" ;;
        *,run,-*) offers="--output --threads --resume --checkpoint-seconds --quiet --parent --help" ;;
        *,preview,-*) offers="--seconds --rows --frames --parent --help" ;;
        *,validate,-*) offers="--help" ;;
        *,presets,-*) offers="--help" ;;
        *,render,-*) offers="--output --help" ;;
        3,render,*) offers="latest strip overview kymograph plot regimes shapes" ;;
        [4-9],render,* | ??,render,*) offers="width= height= size= font_size= scale_bar= camera= span= layers= hide= range= wrinkle_length= t= times= columns= from= to= grid= cell= dpi= x= y=" ;;
        *,export,-*) offers="--output --parent --help" ;;
        3,export,*) offers="movie.gif movie.mp4 fields.nc rois.zip masks.tif archive.zip track-units.csv outlines-units.csv sweep.zip" ;;
        [4-9],export,* | ??,export,*) offers="frames= every= fps= spacing= margin= units= width= height= size= font_size= scale_bar= camera= span= layers= hide= range= wrinkle_length= times= from= to= cell=" ;;
        *,shape,-*) offers="--help" ;;
        [3-9],shape,* | ??,shape,*) offers="as= area= pixel_size= micrometres= center= heading= trial= cell= slice= channel= y= smooth= holes= background= threshold= columns= decimal=" ;;
        *,sweep,-*) offers="--output --threads --quiet --parent --help" ;;
        *,check,-*) offers="--output --threads --quiet --parent --help" ;;
        *,fit,-*) offers="--output --threads --quiet --parent --options --help" ;;
        [3-9],fit,* | ??,fit,*) offers="compare= heading= speed= stack= vary= preset= protrusion= traction= margin= pixel_size= frame_interval= group= link= cell= slice= channel= y= smooth= holes= background= threshold= columns= decimal=" ;;
        *,tracks,-*) offers="--output --threads --quiet --parent --options --help" ;;
        [3-9],tracks,* | ??,tracks,*) offers="direction= from= to= control= lags= fit_to= micrometres= seconds= pixel_size= frame_interval= group= link= channel= y= background= threshold= columns= decimal=" ;;
        *,steady,-*) offers="--output --threads --quiet --parent --options --help" ;;
        [3-9],steady,* | ??,steady,*) offers="vary= across= slices= runs= dwell=" ;;
        *,branch,-*) offers="--help" ;;
        3,branch,*) offers="latest" ;;
        *,methods,-*) offers="--check --help" ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null || true
}
complete -o default -F _kerato kerato keratod
